import { Group, Stack, Text, TextInput } from '@mantine/core'
import { IconBellCheck } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { type Alarm, isActive, wantsAttention } from '../../../rules/alarm.ts'
import { api } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { submitting } from '../../components/AlarmActions.tsx'
import { AlarmList } from '../../components/AlarmList.tsx'
import { ActionButton, ErrorNote, Loaded } from '../../components/feedback.tsx'
import { Empty, Section } from '../../components/layout.tsx'
import { useHasRole, useLive } from '../../live/store.ts'
import { OutOfServiceList } from './OutOfService.tsx'

const MAX_SHOWN = 100

/** Acknowledges only what is on the screen, so that an alarm raised meanwhile is not answered unseen. */
function AcknowledgeAll({ alarms }: { alarms: Alarm[] }) {
  const [note, setNote] = useState('')
  const ids = alarms.filter(wantsAttention).map(({ id }) => id)
  const ack = useMutation({ mutationFn: () => api.post('/alarms/ack', { ids, note }), onSuccess: () => setNote('') })
  if (!useHasRole('supervisor') || ids.length < 2) return null
  return (
    <Group component="form" gap="xs" onSubmit={submitting(ack.mutate)}>
      <TextInput
        aria-label="Note for all"
        placeholder="Note for all"
        flex="1 1 140px"
        maxLength={2000}
        value={note}
        onChange={(event) => setNote(event.target.value)}
      />
      <ActionButton type="submit" variant="default" loading={ack.isPending}>
        Acknowledge all {ids.length}
      </ActionButton>
      <ErrorNote error={ack.error} />
    </Group>
  )
}

/** From the API, since the live list is cut short in a flood. */
function Over() {
  const { data, error } = useApi<{ items: Alarm[]; next: string | null }>('/alarms', { state: 'cleared_unacked', limit: MAX_SHOWN })
  const alarms = data?.items.filter(wantsAttention) ?? []
  if (alarms.length === 0) return <ErrorNote error={error} />
  return (
    <Section title="Over, not yet acknowledged" aside={<AcknowledgeAll alarms={alarms} />}>
      {data?.next && <Text size="sm">These are the newest {alarms.length}. Older ones follow once they are acknowledged.</Text>}
      <AlarmList alarms={alarms} />
    </Section>
  )
}

export function Current() {
  const active = useLive('alarms').filter(({ state, shelved }) => isActive(state) && !shelved)
  const shelved = useApi<{ items: Alarm[] }>('/alarms', { state: 'shelved' })
  return (
    <Stack gap="lg">
      <Section title="Active" aside={<AcknowledgeAll alarms={active} />}>
        {active.length > 0 ? <AlarmList alarms={active} /> : <Empty icon={IconBellCheck} title="No active alarms" />}
      </Section>
      <Over />
      <Section title="Shelved">
        <Loaded query={shelved}>
          {({ items }) =>
            items.length > 0 ? (
              <AlarmList alarms={items} />
            ) : (
              <Text size="sm" c="dimmed">
                Nothing is shelved.
              </Text>
            )
          }
        </Loaded>
      </Section>
      <OutOfServiceList />
    </Stack>
  )
}
