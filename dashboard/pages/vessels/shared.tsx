import { Button, type ButtonProps, Group } from '@mantine/core'
import { IconDownload } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { VesselRecord } from '../../../services/vessels/record.ts'
import { apiUrl, path } from '../../api/client.ts'
import { RowLink } from '../../forms/DataTable.tsx'
import { useHasRole } from '../../live/store.ts'

export interface OfVessel {
  vessel: VesselRecord
}

/** Both the vessel's page and its route. */
export const addressOf = ({ id }: { id: string }): string => path`/vessels/${id}`

export const useCanEnter = (): boolean => useHasRole('qa')

export function Download({ route, ...props }: { route: string; children: ReactNode; 'aria-label'?: string } & ButtonProps) {
  return (
    <Button component="a" href={apiUrl(route)} download variant="default" leftSection={<IconDownload size={16} aria-hidden />} {...props} />
  )
}

export function Links({ to, ids }: { to: 'vessels' | 'runs'; ids: string[] }) {
  if (ids.length === 0) return 'None'
  return (
    <Group component="span" gap="0 1rem">
      {ids.map((id) => (
        <RowLink key={id} to={`/${to}/${encodeURIComponent(id)}`}>
          {id}
        </RowLink>
      ))}
    </Group>
  )
}
