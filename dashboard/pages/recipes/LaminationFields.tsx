import { Checkbox } from '@mantine/core'
import { useFormField } from '../../forms/Form.tsx'
import { CheckField, FieldGrid, ListField, NumberField, RangeField, SelectField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { useAssetChoices } from '../../forms/register.ts'
import { CurveField } from './CurveField.tsx'
import { PLY_KINDS } from './describe.ts'

export function LaminationFields() {
  const { value: cure, set } = useFormField<{ duration_s?: number; curve: unknown[] }>('cure')
  const ovens = useAssetChoices('cure_oven')
  return (
    <>
      <Panel title="Lay-up">
        <FieldGrid>
          <RangeField name="catalyst_pct" label="Catalyst (%)" />
          <RangeField name="ply_interval_s" label="Time between plies (s)" />
          <NumberField name="air_setpoint_c" label="Air set point (°C)" />
        </FieldGrid>
        <CheckField name="large" label="Large construction" description="The air is recorded at two heights" />
      </Panel>
      <Panel title="Plies, from the gelcoat inwards">
        <ListField name="plies" noun="ply" blank={{ kind: 'csm' }}>
          {(row, _ply, index) => (
            <FieldGrid>
              <SelectField name={`${row}.kind`} label={`Ply ${index + 1}`} choices={Object.entries(PLY_KINDS)} required />
              <NumberField name={`${row}.weight_g_m2`} label="Weight (g/m²)" required />
              <NumberField name={`${row}.direction_deg`} label="Direction (°)" />
              <TextField name={`${row}.ply`} label="Name on the floor" />
            </FieldGrid>
          )}
        </ListField>
      </Panel>
      <Panel title="Cure cycle">
        <Checkbox
          label="An approved cycle replaces 48 h in the workshop"
          checked={cure !== undefined}
          onChange={({ target }) => set(target.checked ? { curve: [[0, undefined]] } : undefined)}
        />
        {cure && (
          <>
            <FieldGrid>
              <SelectField name="cure.oven" label="Oven" choices={ovens} placeholder="None: the zone's air" />
              <NumberField name="cure.duration_s" label="Duration (s)" required />
            </FieldGrid>
            <CurveField name="cure.curve" duration_s={cure.duration_s} />
          </>
        )}
      </Panel>
    </>
  )
}
