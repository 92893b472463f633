import { Button } from '@mantine/core'
import { IconDownload } from '@tabler/icons-react'
import type { Subject } from '../../../rules/audit/schemas.ts'
import { path } from '../../api/client.ts'
import { label } from '../../format/values.ts'
import { RowLink } from '../../forms/DataTable.tsx'
import classes from './audit.module.css'

const PAGE_OF: Record<Subject['kind'], (id: string) => string> = {
  lot: (id) => path`/lots/${id}`,
  recipe: (id) => path`/recipes/${id}`,
  vessel: (id) => path`/vessels/${id}`,
  run: (id) => path`/runs/${id}`,
  mould: () => '/moulds',
  welder: () => '/welders',
  asset: () => '/assets',
}

export const SubjectLink = ({ subject: { kind, id }, to }: { subject: Subject; to?: string }) => (
  <RowLink to={to ?? PAGE_OF[kind](id)}>
    {label(kind)} {id}
  </RowLink>
)

export const Hash = ({ children }: { children: string }) => <code className={classes.hash}>{children}</code>

export const SaveButton = ({ children, onClick }: { children: string; onClick(): void }) => (
  <Button variant="default" leftSection={<IconDownload size={16} aria-hidden />} onClick={onClick}>
    {children}
  </Button>
)
