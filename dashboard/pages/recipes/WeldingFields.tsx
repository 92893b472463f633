import { NativeSelect } from '@mantine/core'
import { ASSET_QUANTITIES, QUANTITIES } from '../../../rules/quantities.ts'
import { quantityLabel } from '../../format/values.ts'
import { useFormField } from '../../forms/Form.tsx'
import { FieldGrid, ListField, NumberField, RangeField, SelectField, TextField, YES_NO } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { METHODS } from '../welders/methods.ts'

const JOINTS = [
  { value: '', label: 'Not stated' },
  { value: 'butt', label: 'Butt' },
  { value: 'fillet', label: 'Fillet' },
]

const WindowFields = ({ name }: { name: string }) => (
  <FieldGrid>
    {ASSET_QUANTITIES.welding_station.map((quantity) => (
      <RangeField key={quantity} name={`${name}.${quantity}`} label={`${quantityLabel(quantity)} (${QUANTITIES[quantity].unit})`} />
    ))}
  </FieldGrid>
)

function JointFields() {
  const { value: joint, set } = useFormField<{ type: string }>('joint')
  return (
    <FieldGrid>
      <NativeSelect
        label="Joint type"
        data={JOINTS}
        value={joint?.type ?? ''}
        onChange={({ target }) => set(target.value ? { type: target.value } : undefined)}
      />
      {joint?.type === 'butt' && (
        <>
          <SelectField name="joint.full_penetration" label="Full penetration" choices={YES_NO} placeholder="Not stated" />
          <NumberField name="joint.from_support_pct" label="From a support (%)" description="Of the span" />
          <NumberField name="joint.from_free_edge_pct" label="From a free edge (%)" description="Of the span" />
        </>
      )}
      {joint?.type === 'fillet' && (
        <>
          <NumberField name="joint.leg_mm" label="Leg (mm)" />
          <SelectField
            name="joint.sides"
            label="Sides welded"
            choices={[
              [1, 'One'],
              [2, 'Both'],
            ]}
            placeholder="Not stated"
          />
          <NumberField name="joint.thinner_plate_mm" label="Thinner plate (mm)" />
          <NumberField name="joint.yield_n_mm2" label="Design yield (N/mm²)" placeholder="From the lots" />
        </>
      )}
    </FieldGrid>
  )
}

export function WeldingFields({ hasStages }: { hasStages: boolean }) {
  return (
    <>
      <Panel title="Procedure">
        <FieldGrid>
          <SelectField name="method" label="Method" choices={METHODS} required />
        </FieldGrid>
        <ListField name="ndt" noun="non-destructive test" blank="">
          {(row) => <TextField name={row} aria-label="Non-destructive test" required />}
        </ListField>
      </Panel>
      <Panel title="Windows for the whole seam">
        <WindowFields name="windows" />
      </Panel>
      {hasStages && (
        <Panel title="Stages of butt fusion">
          <ListField name="phases" noun="stage" blank={{}}>
            {(row) => (
              <>
                <TextField name={`${row}.name`} label="Stage" required />
                <WindowFields name={`${row}.windows`} />
              </>
            )}
          </ListField>
        </Panel>
      )}
      <Panel title="Joint">
        <JointFields />
      </Panel>
    </>
  )
}
