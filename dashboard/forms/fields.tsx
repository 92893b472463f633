import { ActionIcon, Button, Checkbox, Group, Input, NativeSelect, Stack, TextInput, type TextInputProps } from '@mantine/core'
import { IconPlus, IconTrash } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import { useFormField } from './Form.tsx'
import classes from './forms.module.css'
import { NOT_A_NUMBER, parseNumber } from './values.ts'

type FieldProps = { name: string } & Pick<TextInputProps, 'label' | 'description' | 'placeholder' | 'required' | 'disabled' | 'aria-label'>

// With the hint below, the boxes of one row stay in line.
const ORDER: TextInputProps['inputWrapperOrder'] = ['label', 'input', 'error', 'description']

export function TextField({ name, ...props }: FieldProps & Pick<TextInputProps, 'type' | 'autoComplete' | 'max' | 'step'>) {
  const { value = '', error, set } = useFormField<string>(name)
  return (
    <TextInput
      autoComplete="off"
      {...props}
      inputWrapperOrder={ORDER}
      value={value}
      error={error}
      onChange={({ target }) => set(target.value)}
    />
  )
}

/** A whole day, as YYYY-MM-DD. */
export const DayField = (props: FieldProps) => <TextField {...props} type="date" max="9999-12-31" />

/** Takes a decimal comma. What is no number is sent as typed, so that it is refused and never dropped. */
export function NumberField({ name, ...props }: FieldProps) {
  const { value, error, set } = useFormField<number | string>(name)
  const [typed, setTyped] = useState<string>()
  return (
    <TextInput
      {...props}
      inputWrapperOrder={ORDER}
      inputMode="decimal"
      autoComplete="off"
      value={typed !== undefined && parseNumber(typed) === value ? typed : String(value ?? '')}
      error={error ?? (typed === undefined && typeof value === 'string' ? NOT_A_NUMBER : undefined)}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value)
        set(parseNumber(target.value))
      }}
    />
  )
}

/** `[lowest, highest]`, left out when both are blank. */
export function RangeField({ name, label, description }: { name: string; label: string; description?: string }) {
  const { value, error, set } = useFormField<unknown[]>(name)
  const isBlank = value?.every((end) => end === undefined)
  return (
    <Input.Wrapper label={label} labelElement="div" description={description} error={error} inputWrapperOrder={ORDER}>
      <Group
        grow
        gap="xs"
        align="flex-start"
        wrap="nowrap"
        mb={4}
        onKeyUp={() => isBlank && set(undefined)}
        onBlur={() => isBlank && set(undefined)}
      >
        <NumberField name={`${name}.0`} aria-label={`${label}, lowest`} placeholder="Lowest" />
        <NumberField name={`${name}.1`} aria-label={`${label}, highest`} placeholder="Highest" />
      </Group>
    </Input.Wrapper>
  )
}

export type Choice = readonly [value: string | number | boolean, label: string]
export const YES_NO: Choice[] = [
  [true, 'Yes'],
  [false, 'No'],
]

/** `placeholder` names the blank choice. A value that is not among the choices is offered too, so that it is kept. */
export function SelectField({ name, choices, placeholder = '', ...props }: FieldProps & { choices: readonly Choice[] }) {
  const { value, error, set } = useFormField<Choice[0]>(name)
  const all: readonly Choice[] =
    value === undefined || choices.some(([known]) => known === value) ? choices : [...choices, [value, String(value)]]
  const blank = props.required && value !== undefined ? [] : [{ value: '', label: placeholder }]
  return (
    <NativeSelect
      {...props}
      inputWrapperOrder={ORDER}
      data={[...blank, ...all.map(([choice, label]) => ({ value: String(choice), label }))]}
      value={String(value ?? '')}
      error={error}
      onChange={({ target }) => set(all.find(([choice]) => String(choice) === target.value)?.[0])}
    />
  )
}

export function CheckField({ name, ...props }: Pick<FieldProps, 'name' | 'label' | 'description' | 'disabled'>) {
  const { value = false, error, set } = useFormField<boolean>(name)
  return <Checkbox {...props} checked={value} error={error} onChange={({ target }) => set(target.checked)} />
}

/** As many columns as fit. */
export const FieldGrid = ({ children }: { children: ReactNode }) => <div className={classes.grid}>{children}</div>

interface ListProps<Item> {
  name: string
  /** What one row is, in lower case: "ply". */
  noun: string
  blank: Item
  /** Gets the row's own name, such as `plies.2`. */
  children(row: string, item: Item, index: number): ReactNode
}

/** Rows that can be added and removed. */
export function ListField<Item>({ name, noun, blank, children }: ListProps<Item>) {
  const { value: items = [], error, set } = useFormField<Item[]>(name)
  const rows = items.map((item, index) => ({ item, index, row: `${name}.${index}` }))
  return (
    <Stack gap="xs">
      {rows.map(({ item, index, row }) => (
        <fieldset key={row} className={classes.row} aria-label={`${noun} ${index + 1}`}>
          <Stack gap="xs" flex={1} miw={0}>
            {children(row, item, index)}
            <FieldError name={row} />
          </Stack>
          <ActionIcon variant="default" size="lg" aria-label={`Remove ${noun} ${index + 1}`} onClick={() => set(items.toSpliced(index, 1))}>
            <IconTrash size={16} aria-hidden />
          </ActionIcon>
        </fieldset>
      ))}
      {error && <Input.Error>{error}</Input.Error>}
      <Group>
        <Button variant="default" size="xs" leftSection={<IconPlus size={14} aria-hidden />} onClick={() => set([...items, blank])}>
          Add {noun}
        </Button>
      </Group>
    </Stack>
  )
}

/** The place for a complaint about a group of fields as a whole. */
export function FieldError({ name }: { name: string }) {
  const { error } = useFormField(name)
  return error ? <Input.Error>{error}</Input.Error> : null
}
