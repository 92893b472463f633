import { Card, Stack, Text } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { Preview as Answer } from '../../../services/connect/preview.ts'
import { ApiError, api } from '../../api/client.ts'
import { useTime } from '../../format/time.ts'
import { measure, quantityLabel } from '../../format/values.ts'
import { inPlainWords, withoutBlanks } from '../../forms/values.ts'
import { bindingOf, type Draft, NEW_ASSET } from './draft.ts'

const TYPING_MS = 250
const MAX_LINES = 20

function requestOf(values: Partial<Draft>, topic?: string): string | undefined {
  const draft = withoutBlanks(values) as Draft | undefined
  const new_asset = draft?.asset === NEW_ASSET ? draft.new_asset : undefined
  const binding = draft && bindingOf(draft)
  if (!binding?.asset || !binding.format || !binding.topic || (new_asset && !new_asset.kind)) return undefined
  return JSON.stringify({ topic, binding: { ...binding, id: binding.id ?? 'draft' }, new_asset })
}

function Lines({ answer: { readings, tags, problems } }: { answer: Answer }) {
  const { recent } = useTime()
  const lines = [
    ...readings.map(({ quantity, value, sensor, ts }) => [
      `${quantityLabel(quantity)} ${measure(quantity, value)}`,
      `${sensor}, ${recent(ts)}`,
    ]),
    ...tags.map(({ kind, value, ts }) => [`${kind === 'step' ? 'Step' : 'Weight'} ${value}`, recent(ts)]),
  ]
  return (
    <>
      {[...new Map(lines.map((line) => [line.join(), line]))].slice(0, MAX_LINES).map(([key, [what, when]]) => (
        <Text key={key} size="sm">
          <b>{what}</b> · {when}
        </Text>
      ))}
      {[...new Set(problems)].slice(0, MAX_LINES).map((problem) => (
        <Text key={problem} size="sm" c="var(--hw-bad)">
          {problem}
        </Text>
      ))}
      {lines.length + problems.length === 0 && <Text size="sm">This message holds no reading.</Text>}
    </>
  )
}

function whyNone(error: Error): string {
  const [first] = error instanceof ApiError ? error.problems : []
  return first ? `${first.path.replace(/^binding\./, '')}: ${inPlainWords(first.message)}` : error.message
}

/** What the binding, as it stands in the form, makes of the last message. */
export function Preview({ values, topic }: { values: Partial<Draft>; topic?: string }) {
  const [request] = useDebouncedValue(requestOf(values, topic), TYPING_MS)
  const { data, error } = useQuery({
    queryKey: ['preview', request],
    queryFn: () => api.post<Answer>('/bindings/preview', JSON.parse(request ?? '')),
    enabled: request !== undefined,
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const note = request === undefined ? 'Choose the format and the asset to see what would be stored.' : error && whyNone(error)
  return (
    <Card role="status" aria-label="Preview" p="sm">
      <Stack gap={2} style={{ overflowWrap: 'anywhere' }}>
        <Text size="xs" c="dimmed">
          Preview of the last message
        </Text>
        {note ? <Text size="sm">{note}</Text> : data && <Lines answer={data} />}
      </Stack>
    </Card>
  )
}
