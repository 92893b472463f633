import { Button, Checkbox, Group, Text } from '@mantine/core'
import { useEffect } from 'react'
import { round, sum } from '../../../rules/numbers.ts'
import type { Shot } from '../../../rules/schemas/moulding-recipe.ts'
import { isHeating, type MouldingPhase } from '../../../rules/schemas/moulding-stage.ts'
import { label } from '../../format/values.ts'
import { useFormField } from '../../forms/Form.tsx'
import { FieldError, FieldGrid, ListField, NumberField, RangeField, SelectField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { StageFields } from './StageFields.tsx'

type Stage = Partial<MouldingPhase>

/** With shots, the whole charge is their sum and is not typed. */
function ChargeFields({ phases }: { phases: Stage[] }) {
  const { value: shots = [], set: setShots } = useFormField<Partial<Shot>[]>('shots')
  const { value: powder_kg, set: setPowder } = useFormField<number>('powder_kg')
  const total_kg = round(sum(shots.map((shot) => Number(shot.powder_kg) || 0)), 6)
  const heating = phases.flatMap(({ name, counts_as }) => (name && isHeating({ name, counts_as }) ? name : []))
  useEffect(() => {
    if (shots.length > 0 && powder_kg !== total_kg) setPowder(total_kg)
  })
  if (shots.length === 0)
    return (
      <Group>
        <Button variant="default" size="xs" onClick={() => setShots([{ phase: heating[0], powder_kg }, { phase: heating[1] }])}>
          Charge it in several shots
        </Button>
      </Group>
    )
  return (
    <ListField name="shots" noun="shot" blank={{}}>
      {(row, _shot, index) => (
        <FieldGrid>
          <SelectField
            name={`${row}.phase`}
            label={`Shot ${index + 1} begins with`}
            choices={heating.map((name) => [name, label(name)])}
            required
          />
          <NumberField name={`${row}.powder_kg`} label="Charge (kg)" required />
          <TextField name={`${row}.material`} label="Material" description="The type or grade that its lot must state" />
        </FieldGrid>
      )}
    </ListField>
  )
}

export function MouldingFields({ tolerance_c }: { tolerance_c?: number }) {
  const { value: shots = [] } = useFormField<Partial<Shot>[]>('shots')
  const { value: phases = [], set } = useFormField<Stage[]>('phases')
  const after = phases.findIndex(({ name }) => name === 'after_sintering')
  const cooling = phases.findIndex(({ name, counts_as }) => (counts_as ?? name) === 'cooling')
  return (
    <>
      <Panel title="Cycle">
        <FieldGrid>
          <NumberField name="powder_kg" label="Powder (kg)" required disabled={shots.length > 0} />
          <RangeField name="start_c" label="Mould starts at (°C)" description="A mould outside this range fails" />
          <RangeField name="peak_air_c" label="Peak internal air (°C)" />
          <NumberField
            name="max_dropout_s"
            label="Longest probe dropout (s)"
            description="A warning, if in band on both sides"
            placeholder="None"
          />
        </FieldGrid>
        <ChargeFields phases={phases} />
        <Checkbox
          label="The cycle has an after-sintering phase"
          checked={after >= 0}
          onChange={({ target }) =>
            set(target.checked ? phases.toSpliced(cooling, 0, { name: 'after_sintering' }) : phases.toSpliced(after, 1))
          }
        />
        <Text size="xs" c="dimmed">
          Rests for reversing and indexing are set under Own limits, for Rotation.
        </Text>
        <FieldError name="phases" />
      </Panel>
      {phases
        .map((stage, index) => ({ stage, index, row: `phases.${index}` }))
        .map(({ stage, index, row }) => (
          <StageFields
            key={row}
            row={row}
            stage={stage}
            tolerance_c={tolerance_c}
            onAdd={(side) => set(phases.toSpliced(index + (side === 'after' ? 1 : 0), 0, {}))}
            onRemove={phases.length > 2 ? () => set(phases.toSpliced(index, 1)) : undefined}
            isFirst={index === 0}
          />
        ))}
    </>
  )
}
