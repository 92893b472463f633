import { Checkbox, Group } from '@mantine/core'
import { useFormField } from '../../forms/Form.tsx'

interface Props {
  name: string
  label: string
  description: string
  choices: (readonly [value: string, label: string])[]
}

/** Any number of choices. With none ticked the field is left out. */
export function ChecksField({ name, choices, ...words }: Props) {
  const { value = [], error, set } = useFormField<string[]>(name)
  return (
    <Checkbox.Group {...words} value={value} error={error} onChange={(ticked) => set(ticked.length > 0 ? ticked : undefined)}>
      <Group mt="xs" gap="xl" style={{ rowGap: 8 }}>
        {choices.map(([choice, label]) => (
          <Checkbox key={choice} value={choice} label={label} />
        ))}
      </Group>
    </Checkbox.Group>
  )
}
