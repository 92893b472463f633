import { Button, Group, NativeSelect, Stack, TextInput } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { type FormEvent, useState } from 'react'
import { type Alarm, isActive, isUnacked, MAX_SHELVE_S } from '../../rules/alarm.ts'
import { SECOND_MS, spoken } from '../../rules/time.ts'
import { api, path } from '../api/client.ts'
import { ActionButton, ErrorNote } from './feedback.tsx'

const DURATIONS = [900, 1800, 3600, 7200, 14_400, 28_800, MAX_SHELVE_S].map((s) => ({ value: String(s), label: spoken(s * SECOND_MS) }))

/** A form's submit handler that stays on the page. */
export const submitting = (send: () => void) => (event: FormEvent) => {
  event.preventDefault()
  send()
}

function ShelveForm({ alarm, onClose }: { alarm: Alarm; onClose: () => void }) {
  const [reason, setReason] = useState('')
  const [duration, setDuration] = useState('1800')
  const shelve = useMutation({
    mutationFn: () => api.post(path`/alarms/${alarm.id}/shelve`, { reason, duration_s: Number(duration) }),
    onSuccess: onClose,
  })
  return (
    <Stack component="form" gap="xs" onSubmit={submitting(shelve.mutate)}>
      <Group gap="xs" align="flex-end">
        <TextInput
          label="Reason"
          flex="1 1 200px"
          maw={520}
          maxLength={500}
          required
          autoFocus
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
        <NativeSelect label="Comes back in" data={DURATIONS} value={duration} onChange={(event) => setDuration(event.target.value)} />
        <ActionButton type="submit" loading={shelve.isPending}>
          Shelve
        </ActionButton>
        <Button variant="subtle" onClick={onClose}>
          Cancel
        </Button>
      </Group>
      <ErrorNote error={shelve.error} />
    </Stack>
  )
}

/** Acknowledge, with or without a note; shelve; or bring back. */
export function AlarmActions({ alarm }: { alarm: Alarm }) {
  const [note, setNote] = useState<string>()
  const [shelving, setShelving] = useState(false)
  const ack = useMutation({
    mutationFn: () => api.post(path`/alarms/${alarm.id}/ack`, { note: note?.trim() || undefined }),
    onSuccess: () => setNote(undefined),
  })
  const unshelve = useMutation({ mutationFn: () => api.post(path`/alarms/${alarm.id}/unshelve`) })
  if (shelving) return <ShelveForm alarm={alarm} onClose={() => setShelving(false)} />
  const unacked = isUnacked(alarm.state) && !alarm.shelved
  return (
    <Stack component="form" gap="xs" onSubmit={submitting(ack.mutate)}>
      <Group gap="xs">
        {unacked && note !== undefined && (
          <TextInput
            aria-label="Note"
            placeholder="What was done"
            w="100%"
            maxLength={2000}
            value={note}
            onChange={(event) => setNote(event.target.value)}
            autoFocus
          />
        )}
        {unacked && (
          <ActionButton type="submit" loading={ack.isPending}>
            Acknowledge
          </ActionButton>
        )}
        {unacked && note === undefined && (
          <Button variant="subtle" px="xs" onClick={() => setNote('')}>
            Add a note
          </Button>
        )}
        {isActive(alarm.state) && !alarm.shelved && (
          <ActionButton variant="subtle" px="xs" onClick={() => setShelving(true)}>
            Shelve…
          </ActionButton>
        )}
        {alarm.shelved && (
          <ActionButton variant="default" loading={unshelve.isPending} onClick={() => unshelve.mutate()}>
            Unshelve
          </ActionButton>
        )}
      </Group>
      <ErrorNote error={ack.error ?? unshelve.error} />
    </Stack>
  )
}
