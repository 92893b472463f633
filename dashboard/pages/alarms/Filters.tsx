import { Button, NativeSelect, SimpleGrid, TextInput } from '@mantine/core'
import { useSearchParams } from 'wouter'
import { type AlarmState, PRIORITIES } from '../../../rules/alarm.ts'
import { useApi } from '../../api/queries.ts'
import { assetName, label } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'

export const STATE_WORDS: Record<AlarmState, string> = {
  active_unacked: 'Active, not acknowledged',
  active_acked: 'Active, acknowledged',
  cleared_unacked: 'Over, not acknowledged',
  cleared: 'Closed',
}

const NAMES = ['from', 'to', 'asset', 'rule', 'priority', 'state', 'text'] as const
type Name = (typeof NAMES)[number]

/** The filters live in the address, so that a view can be bookmarked or sent to someone. */
export function useFilters() {
  const [params, setParams] = useSearchParams()
  const values = Object.fromEntries(NAMES.map((name) => [name, params.get(name) ?? ''])) as Record<Name, string>
  const change = (changes: Record<string, string>): void =>
    setParams(
      Object.entries({ ...Object.fromEntries(params), ...changes }).filter(([, value]) => value),
      { replace: !('tab' in changes) },
    )
  // The fields stop at minutes, and "to 14:05" takes in the whole of that minute.
  const query = { ...values, from: values.from && `${values.from}:00`, to: values.to && `${values.to}:59.999` }
  return { values, query, change }
}

export function Filters() {
  const { values, change } = useFilters()
  const rules = useApi<{ items: { id: string; title: string }[] }>('/alarms/rules').data?.items ?? []
  const bind = (name: Name) => ({
    value: values[name],
    onChange: (event: { target: { value: string } }) => change({ [name]: event.target.value }),
  })
  const select = (name: Name, options: [value: string, text: string][]) => {
    const choices = new Map([['', 'Any'], ...options])
    if (!choices.has(values[name])) choices.set(values[name], values[name])
    return <NativeSelect label={label(name)} data={[...choices].map(([value, text]) => ({ value, label: text }))} {...bind(name)} />
  }
  return (
    <SimpleGrid cols={{ base: 2, sm: 4, xl: 8 }} spacing="xs" style={{ alignItems: 'end' }}>
      <TextInput label="From" type="datetime-local" {...bind('from')} />
      <TextInput label="To" type="datetime-local" {...bind('to')} />
      {select(
        'asset',
        useLive('assets').map((asset) => [asset.id, assetName(asset)]),
      )}
      {select(
        'rule',
        rules.map(({ id, title }) => [id, title]),
      )}
      {select(
        'priority',
        PRIORITIES.map((priority) => [priority, label(priority)]),
      )}
      {select('state', [...Object.entries(STATE_WORDS), ['shelved', 'Shelved']])}
      <TextInput label="Text" type="search" placeholder="Message, run, note" maxLength={200} {...bind('text')} />
      <Button
        variant="default"
        disabled={!NAMES.some((name) => values[name])}
        onClick={() => change(Object.fromEntries(NAMES.map((name) => [name, ''])))}
      >
        Clear filters
      </Button>
    </SimpleGrid>
  )
}
