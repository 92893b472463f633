import { Box, Card, Group, Stack, Text } from '@mantine/core'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import type { LoggedEvent } from '../../../services/floor/event-log.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Dialog } from '../../components/Dialog.tsx'
import { ActionButton, Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { useHasRole } from '../../live/store.ts'
import { AmendForm } from './AmendForm.tsx'
import { EVENTS, textOf } from './event-fields.ts'

function whatHappened({ action, effect, from_run, to_run }: LoggedEvent['amendments'][number]): string {
  if (action === 'move') return effect === 'added' ? `Moved here from ${from_run}` : `Moved to ${to_run}`
  if (action === 'correct') return effect === 'added' ? 'Correction entered' : 'Original, replaced'
  return action === 'void' ? 'Voided' : 'Added'
}

function Entry({
  entry: { event, sent_by, stands, amendments },
  run,
  onAmend,
}: {
  entry: LoggedEvent
  run: RunSummary
  onAmend?: () => void
}) {
  const { dateTime } = useTime()
  const { label, fields } = EVENTS[event.type]
  const details = fields.flatMap((field) => {
    const text = textOf(event, field)
    return text ? [`${field.label}: ${field.choices?.[text] ?? text.replaceAll('\n', ', ')}`] : []
  })
  return (
    <Group component="li" justify="space-between" wrap="nowrap" px="sm" py="xs" mt={-1} style={{ borderTop: '1px solid var(--hw-line)' }}>
      <Box miw={0}>
        <Text size="sm" td={stands ? undefined : 'line-through'} c={stands ? undefined : 'dimmed'}>
          <b>{label}</b> {[...details, ...(event.asset === run.asset ? [] : [`Asset: ${event.asset}`])].join(' · ')}
        </Text>
        <Text size="xs" c="dimmed">
          {dateTime(event.ts)} · from {sent_by}
        </Text>
        {amendments.map((note) => (
          <Text key={`${note.at} ${note.effect}`} size="xs" c="var(--hw-caution)">
            {whatHappened(note)} by {note.by} on {dateTime(note.at)}: {note.reason}
          </Text>
        ))}
      </Box>
      {stands && onAmend && (
        <ActionButton variant="default" flex="none" aria-label={`Amend ${label}, ${dateTime(event.ts)}`} onClick={onAmend}>
          Amend
        </ActionButton>
      )}
    </Group>
  )
}

export function EventLog({ run }: { run: RunSummary }) {
  const query = useApi<{ items: LoggedEvent[] }>(path`/runs/${run.id}/events`)
  const [amending, setAmending] = useState<LoggedEvent[]>()
  const [isQa, isSupervisor] = [useHasRole('qa'), useHasRole('supervisor')]
  const mayAmend = isQa || (isSupervisor && run.ended_at === null)
  const close = () => setAmending(undefined)
  return (
    <Section
      title="Events"
      aside={
        mayAmend && (
          <ActionButton variant="default" onClick={() => setAmending([])}>
            Add a missing event
          </ActionButton>
        )
      }
    >
      <Loaded query={query}>
        {({ items }) => (
          <Card p={0}>
            <Stack component="ol" gap={0} m={0} p={0}>
              {items.map((entry, index) => (
                <Entry
                  key={entry.id}
                  entry={entry}
                  run={run}
                  onAmend={mayAmend ? () => setAmending(items.slice(index).filter(({ stands }) => stands)) : undefined}
                />
              ))}
            </Stack>
          </Card>
        )}
      </Loaded>
      {amending && (
        <Dialog onClose={close} size="lg" title={amending[0] ? `Amend “${EVENTS[amending[0].event.type].label}”` : 'Add a missing event'}>
          <AmendForm run={run} events={amending} onDone={close} />
        </Dialog>
      )}
    </Section>
  )
}
