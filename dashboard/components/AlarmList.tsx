import { Button, Card, Group, Text, TextInput } from '@mantine/core'
import { IconClockExclamation } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { type Alarm, isActive, isUnacked } from '../../rules/alarm.ts'
import { api, path } from '../api/client.ts'
import { useTime } from '../format/time.ts'
import { useHasRole, useLive } from '../live/store.ts'
import classes from './AlarmList.module.css'
import { PriorityBadge, Tag } from './badges.tsx'
import { ActionButton, ErrorNote } from './feedback.tsx'

function Acknowledge({ alarm }: { alarm: Alarm }) {
  const [note, setNote] = useState<string>()
  const ack = useMutation({ mutationFn: () => api.post(path`/alarms/${alarm.id}/ack`, { note: note?.trim() || undefined }) })
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        ack.mutate()
      }}
    >
      <Group gap="xs" mb={ack.error ? 'xs' : 0}>
        <ActionButton type="submit" loading={ack.isPending}>
          Acknowledge
        </ActionButton>
        {note === undefined ? (
          <Button variant="subtle" onClick={() => setNote('')}>
            Add a note
          </Button>
        ) : (
          <TextInput
            aria-label="Note"
            placeholder="What was done"
            flex={1}
            value={note}
            onChange={(event) => setNote(event.target.value)}
            autoFocus
          />
        )}
      </Group>
      <ErrorNote error={ack.error} />
    </form>
  )
}

function AlarmItem({ alarm }: { alarm: Alarm }) {
  const { recent } = useTime()
  const mayAcknowledge = useHasRole('supervisor')
  const asset = useLive('assets').find(({ id }) => id === alarm.asset)
  const active = isActive(alarm.state)
  const unacked = isUnacked(alarm.state)
  return (
    <li className={classes.alarm} data-state={alarm.state} data-priority={alarm.priority}>
      <Group gap="xs" wrap="nowrap">
        <PriorityBadge priority={alarm.priority} over={!active} />
        {alarm.late && (
          <Tag tone="quiet" icon={IconClockExclamation}>
            Late data
          </Tag>
        )}
        <Text size="xs" c="dimmed" ta="right" ml="auto">
          {recent(alarm.raised_at)}
        </Text>
      </Group>
      <Text size="sm">
        <b>
          {asset?.name ?? alarm.asset}: {alarm.title}
        </b>
        <br />
        {alarm.message}
      </Text>
      {active && (
        <Text size="sm" c="dimmed">
          {alarm.advice}
        </Text>
      )}
      <Text size="xs" fw={600} c="dimmed">
        {active || !alarm.cleared_at ? 'Active' : `Cleared at ${recent(alarm.cleared_at)}`} ·{' '}
        {unacked ? 'Not acknowledged' : `Acknowledged by ${alarm.acked_by}`}
        {!unacked && alarm.note && `: ${alarm.note}`}
      </Text>
      {unacked && mayAcknowledge && <Acknowledge alarm={alarm} />}
    </li>
  )
}

export const AlarmList = ({ alarms }: { alarms: Alarm[] }) => (
  <Card padding={0}>
    <ul className={classes.list} aria-live="polite" aria-relevant="additions">
      {alarms.map((alarm) => (
        <AlarmItem key={alarm.id} alarm={alarm} />
      ))}
    </ul>
  </Card>
)
