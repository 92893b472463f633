import { Button, Group, TextInput } from '@mantine/core'
import { useState } from 'react'
import type { Window } from '../../../rules/reading.ts'
import { fromField, toField } from '../../format/zoned.ts'
import { useLive } from '../../live/store.ts'

/** Follows the window until someone types in it. */
export function RangeForm({ window, onChange }: { window: Window; onChange: (window: Window) => void }) {
  const zone = useLive('timezone')
  const [typed, setTyped] = useState<Record<keyof Window, string>>()
  const fields = typed ?? { from: toField(window.from, zone), to: toField(window.to, zone) }
  const [from, to] = [fromField(fields.from, zone), fromField(fields.to, zone)]
  const field = (end: keyof Window, label: string) => (
    <TextInput
      type="datetime-local"
      step={1}
      label={label}
      value={fields[end]}
      onChange={({ target }) => setTyped({ ...fields, [end]: target.value })}
      error={end === 'to' && from >= to && 'Must be after “From”'}
    />
  )
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        onChange({ from, to })
        setTyped(undefined)
      }}
    >
      <Group gap="xs" align="flex-start">
        {field('from', 'From')}
        {field('to', 'To')}
        <Button type="submit" variant="default" mt={25} disabled={!(from < to)}>
          Show range
        </Button>
      </Group>
    </form>
  )
}
