import { Anchor, Card, Group, Stack, Text } from '@mantine/core'
import { IconArchive, IconClockExclamation } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { Link } from 'wouter'
import { type Alarm, assetsOf, isActive, isUnacked } from '../../rules/alarm.ts'
import { round } from '../../rules/numbers.ts'
import { api, path } from '../api/client.ts'
import { useTime } from '../format/time.ts'
import { useHasRole, useLive } from '../live/store.ts'
import { AlarmActions } from './AlarmActions.tsx'
import classes from './AlarmList.module.css'
import { PriorityBadge, Tag } from './badges.tsx'
import { Hint } from './Hint.tsx'

const WORST_EVERY_MS = 5000

/** Names an asset as the floor does. An alarm may also be about a lot or a welder, which keeps its id. */
export function useAssetName(): (id: string) => string {
  const assets = useLive('assets')
  return (id) => assets.find((asset) => asset.id === id)?.name ?? id
}

/** The first value and the worst, and links to the runs that the alarm bears on. */
export function AlarmFacts({ alarm: { value, worst, unit, runs } }: { alarm: Alarm }) {
  const { recent } = useTime()
  const shown = (figure: number): string => `${round(figure, 2)}\u00a0${unit ?? ''}`
  const worsened = worst && value !== null && worst.value !== value
  if (!worsened && runs.length === 0) return null
  return (
    <Group gap="xs" fz="sm">
      {worsened && (
        <span>
          First {shown(value)}, <b>worst {shown(worst.value)}</b> at {recent(worst.at)} (limit {shown(worst.limit)})
        </span>
      )}
      {runs.map((run) => (
        <Anchor key={run} component={Link} href={path`/runs/${run}`} size="sm" underline="always">
          Run {run}
        </Anchor>
      ))}
    </Group>
  )
}

function AlarmItem({ alarm }: { alarm: Alarm }) {
  const { recent } = useTime()
  const mayAnswer = useHasRole('supervisor')
  const nameOf = useAssetName()
  const { shelved } = alarm
  const active = isActive(alarm.state)
  const unacked = isUnacked(alarm.state)
  return (
    <li className={classes.alarm} data-state={shelved ? 'shelved' : alarm.state} data-priority={alarm.priority}>
      <Group gap="xs" className={classes.tags}>
        <PriorityBadge priority={alarm.priority} over={!active || !!shelved} />
        {alarm.late && (
          <Tag tone="quiet" icon={IconClockExclamation}>
            Late data
          </Tag>
        )}
        {shelved && (
          <Tag tone="quiet" icon={IconArchive}>
            Shelved
          </Tag>
        )}
        <Text size="xs" c="dimmed" className={classes.time}>
          {recent(alarm.raised_at)}
        </Text>
      </Group>
      <Stack gap={4}>
        <Text size="sm">
          <b>
            {assetsOf(alarm).map(nameOf).join(', ')}: {alarm.title}
          </b>
          <br />
          {alarm.message}
        </Text>
        <Hint cause={alarm.likely_cause} />
        <AlarmFacts alarm={alarm} />
        {!shelved && (
          <Text size="sm" c="dimmed">
            What to do: {alarm.advice}
          </Text>
        )}
        <Text size="xs" fw={600} c="dimmed">
          {active || !alarm.cleared_at ? 'Active' : `Cleared at ${recent(alarm.cleared_at)}`} ·{' '}
          {shelved
            ? `Shelved by ${shelved.by} until ${recent(shelved.until)}: ${shelved.reason}`
            : unacked
              ? 'Not acknowledged'
              : `Acknowledged by ${alarm.acked_by}`}
          {!shelved && !unacked && alarm.note && `: ${alarm.note}`}
        </Text>
      </Stack>
      {mayAnswer && <AlarmActions alarm={alarm} />}
    </li>
  )
}

/** The socket tells only of changes of state, so the worst value of an alarm that goes on is asked for. */
function useWithWorst(alarms: Alarm[]): Alarm[] {
  const online = useLive('online')
  const { data } = useQuery({
    queryKey: ['worst'],
    queryFn: () => api.get<{ items: Alarm[] }>('/alarms', { state: 'active' }),
    enabled: online && alarms.some(({ state, worst }) => worst && isActive(state)),
    refetchInterval: WORST_EVERY_MS,
  })
  return alarms.map((alarm) => {
    const worst = data?.items.find(({ id }) => id === alarm.id)?.worst
    return worst && isActive(alarm.state) ? { ...alarm, worst } : alarm
  })
}

export const AlarmList = ({ alarms }: { alarms: Alarm[] }) => (
  <Card padding={0}>
    <ul className={classes.list} aria-live="polite" aria-relevant="additions">
      {useWithWorst(alarms).map((alarm) => (
        <AlarmItem key={alarm.id} alarm={alarm} />
      ))}
    </ul>
  </Card>
)
