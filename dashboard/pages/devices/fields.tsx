import { Button, Group, Text } from '@mantine/core'
import { IconPlus } from '@tabler/icons-react'
import { ASSET_QUANTITIES, type AssetKind, QUANTITY_NAMES } from '../../../rules/quantities.ts'
import type { BindingUnit, BoundValue } from '../../../rules/schemas/binding.ts'
import type { FoundField } from '../../../services/connect/unbound.ts'
import { quantityLabel } from '../../format/values.ts'
import { useFormField } from '../../forms/Form.tsx'
import { CheckField, FieldGrid, ListField, NumberField, SelectField, TextField } from '../../forms/fields.tsx'
import type { Draft } from './draft.ts'

type Value = Partial<BoundValue>

const UNITS: Record<BindingUnit, string> = { c: '°C', f: '°F', k: 'K', kg: 'kg', g: 'g', lb: 'lb' }
const PATH_HINT = 'Blank for a bare number'

/** The values in the last message, each a button that takes it. */
export function FoundFields({ fields }: { fields: FoundField[] }) {
  const { value: values = [], set } = useFormField<Value[]>('values')
  return (
    <Group gap={6}>
      {fields.map(({ path, value, unit }) => (
        <Button
          key={path}
          variant="default"
          size="compact-sm"
          fw={400}
          maw="100%"
          leftSection={<IconPlus size={14} aria-hidden />}
          aria-label={`Take ${path || 'the value'}: ${value}`}
          onClick={() => set([...values, { path }])}
        >
          {path && `${path} = `}
          {value} {unit}
        </Button>
      ))}
    </Group>
  )
}

export function ValueFields({ kind }: { kind?: AssetKind }) {
  const quantities = (kind ? ASSET_QUANTITIES[kind] : QUANTITY_NAMES).map((quantity) => [quantity, quantityLabel(quantity)] as const)
  return (
    <ListField<Value> name="values" noun="value" blank={{}}>
      {(row) => (
        <FieldGrid>
          <TextField name={`${row}.path`} label="Path" placeholder={PATH_HINT} />
          <SelectField name={`${row}.quantity`} label="Quantity" choices={quantities} required />
          <TextField name={`${row}.sensor`} label="Its own sensor" placeholder="The binding's" />
          <SelectField name={`${row}.unit`} label="Unit" placeholder="As the device states" choices={Object.entries(UNITS)} />
          <NumberField name={`${row}.scale`} label="Multiply by" placeholder="1" />
          <NumberField name={`${row}.offset`} label="Then add" placeholder="0" />
        </FieldGrid>
      )}
    </ListField>
  )
}

export function PlcFields({ values: { has_steps, has_weighing } }: { values: Partial<Draft> }) {
  return (
    <>
      <CheckField name="has_steps" label="A PLC's step tag starts, advances and ends runs" />
      {has_steps && (
        <>
          <TextField name="steps.path" label="Path of the step tag" placeholder={PATH_HINT} />
          <Text size="xs" c="dimmed">
            A step means idle, charging, a phase of the recipe, running (a seam with no phases), ended or aborted.
          </Text>
          <ListField name="steps.rows" noun="step" blank={{}}>
            {(row) => (
              <FieldGrid>
                <TextField name={`${row}.value`} label="Tag value" required />
                <TextField name={`${row}.meaning`} label="Means" required />
              </FieldGrid>
            )}
          </ListField>
        </>
      )}
      <CheckField name="has_weighing" label="A scale's settled value is the weighing" />
      {has_weighing && (
        <FieldGrid>
          <TextField name="weighing.path" label="Path of the weight" placeholder={PATH_HINT} />
          <SelectField
            name="weighing.unit"
            label="Weight unit"
            placeholder="kg"
            choices={[
              ['g', 'g'],
              ['lb', 'lb'],
            ]}
          />
          <SelectField
            name="weighing.capture"
            label="Capture"
            placeholder="Each load, once settled"
            choices={[['button', 'At the press of a button']]}
          />
          <NumberField name="weighing.settle_s" label="Settled after (s)" placeholder="3" />
          <NumberField name="weighing.resolution_kg" label="Division (kg)" placeholder="From its decimals" />
          <NumberField name="weighing.empty_kg" label="Empty up to (kg)" placeholder="0.5" />
        </FieldGrid>
      )}
    </>
  )
}
