import { Group, Stack, Table, Text } from '@mantine/core'
import { IconAlertTriangle, IconCheck, IconClock, IconHandStop } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import type { Cure, ZoneStatus } from '../../../rules/zone-status.ts'
import { api, path } from '../../api/client.ts'
import { Tag } from '../../components/badges.tsx'
import { ErrorNote } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'

const REFRESH_MS = 3 * SECOND_MS

const STAGES: Record<Cure['stage'], string> = { lay_up: 'Lay-up', curing: 'Curing', holding: 'Holding', may_leave: 'Time served' }

/** A time to wait for is rounded up, so that acting on the minute shown is never too early. */
function useNotBefore(): (at: string) => string {
  const { day, minute } = useTime()
  return (at) => {
    const ts = Math.ceil(Date.parse(at) / MINUTE_MS) * MINUTE_MS
    return `${day(ts)}, ${minute(ts)}`
  }
}

function Readiness({ safe_to_start, safe_at }: ZoneStatus) {
  const notBefore = useNotBefore()
  if (safe_to_start)
    return (
      <Tag tone="normal" icon={IconCheck}>
        Safe to start laminating
      </Tag>
    )
  if (safe_at)
    return (
      <Tag tone="caution" icon={IconClock}>
        Wait: safe to start {notBefore(safe_at)}
      </Tag>
    )
  return (
    <Tag tone="urgent" icon={IconHandStop}>
      Do not start laminating
    </Tag>
  )
}

function DewPoint({ dew_point_c, dew_point_margin_k, dew_point_status }: ZoneStatus) {
  if (dew_point_c === null || dew_point_margin_k === null)
    return (
      <Text size="sm" c="dimmed">
        Dew-point margin not known
      </Text>
    )
  const margin = `Dew-point margin ${dew_point_margin_k.toFixed(1)} K`
  if (dew_point_status === 'pass') return <Text size="sm">{`${margin} (dew point ${dew_point_c.toFixed(1)} °C)`}</Text>
  const wet = dew_point_status === 'fail'
  return <Tag tone={wet ? 'bad' : 'caution'} icon={IconAlertTriangle}>{`${margin}: ${wet ? 'condensation' : 'low'}`}</Tag>
}

function Cures({ cures }: ZoneStatus) {
  const notBefore = useNotBefore()
  return (
    <Table fz="sm" verticalSpacing={4} horizontalSpacing={6} aria-label="Mouldings in the zone">
      <Table.Thead>
        <Table.Tr>
          {['Moulding', 'Stage', 'Cure left', 'May leave'].map((heading) => (
            <Table.Th key={heading}>{heading}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {cures.map(({ run, vessel, stage, cure_left_h, may_leave_at }) => (
          <Table.Tr key={run}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>{vessel ? `${vessel} (${run})` : run}</Table.Td>
            <Table.Td>{STAGES[stage]}</Table.Td>
            <Table.Td>{cure_left_h > 0 ? `${Math.ceil(cure_left_h * 10) / 10} h` : 'None'}</Table.Td>
            <Table.Td>{stage === 'may_leave' ? 'Now' : notBefore(may_leave_at)}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  )
}

/** Whether lay-up may start in a zone, and how long each moulding in it must stay. */
export function ZonePanel({ zone }: { zone: string }) {
  const route = path`/zones/${zone}/status`
  const {
    data: status,
    error,
    failureCount,
  } = useQuery({
    queryKey: [route],
    queryFn: () => api.get<ZoneStatus>(route),
    refetchInterval: REFRESH_MS,
  })
  // An old "safe" must not stay on screen while the service cannot be reached.
  if (!status || error || failureCount > 0) return <ErrorNote error={error} />
  return (
    <Stack gap={6}>
      <Group gap="xs" justify="space-between">
        <Readiness {...status} />
        <DewPoint {...status} />
      </Group>
      {status.reasons.map((reason) => (
        <Text key={reason} size="sm">
          {reason}
        </Text>
      ))}
      {status.cures.length > 0 && <Cures {...status} />}
    </Stack>
  )
}
