import { Checkbox } from '@mantine/core'
import type { MouldingPhase } from '../../../rules/schemas/moulding-recipe.ts'
import { label, quantityLabel } from '../../format/values.ts'
import { useFormField } from '../../forms/Form.tsx'
import { FieldGrid, ListField, NumberField, RangeField, SelectField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { CurveField } from './CurveField.tsx'

const MEASURED = (['mould_temp_c', 'oven_temp_c', 'internal_air_temp_c'] as const).map(
  (quantity) => [quantity, quantityLabel(quantity)] as const,
)

export function MouldingFields({ tolerance_c }: { tolerance_c?: number }) {
  const { value: phases = [], set } = useFormField<Partial<MouldingPhase>[]>('phases')
  return (
    <>
      <Panel title="Cycle">
        <FieldGrid>
          <NumberField name="powder_kg" label="Powder (kg)" required />
          <RangeField name="peak_air_c" label="Peak internal air (°C)" />
        </FieldGrid>
        <Checkbox
          label="The cycle has an after-sintering phase"
          checked={phases.length === 3}
          onChange={({ target }) => set(target.checked ? phases.toSpliced(1, 0, { name: 'after_sintering' }) : phases.toSpliced(1, 1))}
        />
      </Panel>
      {phases.map(({ name = '', duration_s }, index) => (
        <Panel key={name} title={label(name)}>
          <FieldGrid>
            <NumberField name={`phases.${index}.duration_s`} label="Duration (s)" required />
            <NumberField name={`phases.${index}.major_rpm`} label="Major axis (rpm)" />
            <NumberField name={`phases.${index}.minor_rpm`} label="Minor axis (rpm)" />
            <NumberField name={`phases.${index}.rock_deg`} label="Rocking angle (°)" />
          </FieldGrid>
          <ListField
            name={`phases.${index}.temperatures`}
            noun="measuring point"
            blank={{ quantity: 'mould_temp_c', curve: [[0, undefined]] }}
          >
            {(row) => (
              <>
                <FieldGrid>
                  <SelectField name={`${row}.quantity`} label="Measures" choices={MEASURED} required />
                  <TextField name={`${row}.sensor`} label="Sensor" placeholder="Any" />
                </FieldGrid>
                <CurveField name={`${row}.curve`} duration_s={duration_s} tolerance_c={tolerance_c} />
              </>
            )}
          </ListField>
        </Panel>
      ))}
    </>
  )
}
