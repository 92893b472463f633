import { NativeSelect, SimpleGrid, Stack, Text, Textarea, TextInput } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import type { RecipeRevision } from '../../../rules/schemas/recipe.ts'
import { iso } from '../../../rules/time.ts'
import type { AmendmentRequest } from '../../../services/floor/amend.ts'
import type { LoggedEvent } from '../../../services/floor/event-log.ts'
import { api, path } from '../../api/client.ts'
import { refresh, useApi } from '../../api/queries.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { assetName } from '../../format/values.ts'
import { fromField, toField } from '../../format/zoned.ts'
import { serviceNow, useLive } from '../../live/store.ts'
import { EVENTS, type EventType, type Field, fieldsFor, parsed, textOf } from './event-fields.ts'

const ACTIONS = [
  { value: 'correct', label: 'Correct it' },
  { value: 'void', label: 'Void it' },
  { value: 'move', label: 'Move it to another run' },
  { value: 'move_rest', label: 'Move it and all later events to another run' },
]

function FieldInput({ field, value }: { field: Field; value: string }) {
  const common = { name: `event.${field.name}`, label: field.label, defaultValue: value }
  if (field.choices)
    return <NativeSelect {...common} data={['', ...Object.entries(field.choices).map(([value, label]) => ({ value, label }))]} />
  if (field.kind === 'list') return <Textarea {...common} description="One a line" />
  return <TextInput {...common} {...(field.kind === 'number' && { type: 'number', step: 'any' })} />
}

interface Props {
  run: RunSummary
  /** The event to amend, then the standing ones after it. With none, the form adds an event. */
  events: LoggedEvent[]
  onDone: () => void
}

export function AmendForm({ run, events, onDone }: Props) {
  const [zone, assets, [target]] = [useLive('timezone'), useLive('assets'), events]
  const revisions = useApi<{ revisions: RecipeRevision[] }>(run.recipe?.revision ? path`/recipes/${run.recipe.id}` : undefined).data
    ?.revisions
  const recipe = revisions?.find(({ revision }) => revision === run.recipe?.revision)
  const [action, setAction] = useState('correct')
  const [type, setType] = useState<EventType>(target?.event.type ?? 'run.ended')
  const [time] = useState(() =>
    toField(target ? Date.parse(target.event.ts) : run.ended_at ? Date.parse(run.ended_at) : serviceNow(), zone),
  )

  function requestOf(form: FormData): AmendmentRequest {
    const text = (name: string): string =>
      String(form.get(name) ?? '')
        .replaceAll('\r', '')
        .trim()
    const reason = text('reason')
    if (target && action === 'void') return { action, reason, events: [target.id] }
    if (target && action !== 'correct')
      return { action: 'move', reason, to_run: text('to_run'), events: (action === 'move' ? [target] : events).map(({ id }) => id) }
    const typed = (field: Field): string => text(`event.${field.name}`)
    const changed = EVENTS[type].fields.filter((field) => typed(field) !== textOf(target?.event, field))
    const fields = Object.fromEntries(changed.filter(typed).map((field) => [field.name, parsed(field, typed(field))]))
    const ts = fromField(text('ts'), zone)
    if (!target) return { action: 'add', reason, event: { ...fields, type, ts: iso(ts) } }
    // The field has no milliseconds, so a time that was left alone is not sent.
    const moved = {
      ...(ts !== fromField(time, zone) && { ts: iso(ts) }),
      ...(text('asset') !== target.event.asset && { asset: text('asset') }),
    }
    return {
      action: 'correct',
      reason,
      event: target.id,
      fields: { ...fields, ...moved },
      remove: changed.filter((field) => !typed(field)).map(({ name }) => name),
    }
  }

  const amend = useMutation({
    mutationFn: (form: FormData) => api.post(path`/runs/${run.id}/amendments`, requestOf(form)),
    onSuccess: () => refresh('/runs').then(onDone),
  })
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        amend.mutate(new FormData(event.currentTarget))
      }}
    >
      <Stack gap="sm">
        {target ? (
          <NativeSelect label="What to do" data={ACTIONS} value={action} onChange={(event) => setAction(event.target.value)} />
        ) : (
          <NativeSelect
            label="Event"
            data={Object.entries(EVENTS).map(([value, { label }]) => ({ value, label }))}
            value={type}
            onChange={(event) => setType(event.target.value as EventType)}
          />
        )}
        {action === 'correct' && (
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
            <TextInput name="ts" type="datetime-local" step={1} label={`Time (${zone})`} defaultValue={time} required />
            {target && (
              <NativeSelect
                name="asset"
                label="Asset"
                defaultValue={target.event.asset}
                data={assets.map((asset) => ({ value: asset.id, label: assetName(asset) }))}
              />
            )}
            {fieldsFor(type, run, target?.event, recipe).map((field) => (
              <FieldInput key={field.name} field={field} value={textOf(target?.event, field)} />
            ))}
          </SimpleGrid>
        )}
        {action.startsWith('move') && <TextInput name="to_run" label="To run" description="A new id or an existing one" required />}
        <TextInput name="reason" label="Why the record is wrong" required />
        <Text size="xs" c="dimmed">
          The original stays on record, with your name and reason, and the run is judged again.
        </Text>
        <ErrorNote error={amend.error} />
        <ActionButton type="submit" loading={amend.isPending}>
          Save the amendment
        </ActionButton>
      </Stack>
    </form>
  )
}
