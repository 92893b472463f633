import { Button, Group, Stack } from '@mantine/core'
import { useThrottledCallback } from '@mantine/hooks'
import { useState } from 'react'
import type { TraceAnswer } from '../../../services/trace/schemas.ts'
import { path } from '../../api/client.ts'
import { refresh, useApi } from '../../api/queries.ts'
import { VesselStateBadge, VesselVerdictBadge } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { useLiveEvent } from '../../live/store.ts'
import { type TraceParams, traceAddress } from './address.ts'

const PAGE_ROWS = 100
const REFRESH_MS = 2000

export const useTrace = (params: TraceParams) => useApi<TraceAnswer>('/trace', { ...params, limit: PAGE_ROWS })

/** Keeps the traces on screen in step with the vessels. */
export function useLiveTraces(): void {
  useLiveEvent(
    'vessel',
    useThrottledCallback(() => void refresh('/trace'), REFRESH_MS),
  )
}

export const RunLinks = ({ runs }: { runs: string[] }) => (
  <Group gap="0 1rem">
    {runs.map((run) => (
      <RowLink key={run} to={path`/runs/${run}`}>
        {run}
      </RowLink>
    ))}
  </Group>
)

export function TracedVessels({ label, params, empty }: { label: string; params: TraceParams; empty: string }) {
  const [cursors, setCursors] = useState<string[]>([])
  const page = useTrace({ ...params, cursor: cursors.at(-1) })
  return (
    <Loaded query={page}>
      {({ items, next }) => (
        <Stack gap="xs">
          <DataTable
            label={label}
            rows={items}
            rowKey={({ id }) => id}
            empty={empty}
            columns={[
              { title: 'Vessel', cell: ({ id }) => <RowLink to={path`/vessels/${id}`}>{id}</RowLink> },
              { title: 'State', cell: ({ state, flagged }) => <VesselStateBadge state={state} flagged={flagged} /> },
              { title: 'Verdict', cell: ({ verdict }) => <VesselVerdictBadge verdict={verdict} /> },
              { title: 'Runs', cell: ({ runs }) => <RunLinks runs={runs} /> },
              { title: 'Trace', actions: true, cell: ({ id }) => <RowLink to={traceAddress({ vessel: id })}>Trace back</RowLink> },
            ]}
          />
          {(next !== null || cursors.length > 0) && (
            <Group justify="flex-end" gap="xs">
              <Button variant="default" disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
                Previous
              </Button>
              <Button variant="default" disabled={next === null} onClick={() => next !== null && setCursors([...cursors, next])}>
                Next
              </Button>
            </Group>
          )}
        </Stack>
      )}
    </Loaded>
  )
}
