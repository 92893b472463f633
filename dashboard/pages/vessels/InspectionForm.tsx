import { Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { iso } from '../../../rules/time.ts'
import type { Inspection } from '../../../rules/vessel/facts.ts'
import { InspectionInput } from '../../../rules/vessel/schemas.ts'
import type { VesselRecord } from '../../../services/vessels/record.ts'
import { api } from '../../api/client.ts'
import { useTime } from '../../format/time.ts'
import { fromField } from '../../format/zoned.ts'
import { FormDialog, useFormField } from '../../forms/Form.tsx'
import { type Choice, FieldGrid, NumberField, SelectField, TextField, YES_NO } from '../../forms/fields.tsx'
import type { Draft } from './answers.ts'
import { SurveyFields } from './SurveyFields.tsx'
import { addressOf, type OfVessel } from './shared.tsx'

type Kind = Inspection['kind']

export const KINDS: Record<Kind, string> = {
  marking: 'Marking check',
  visual: 'Visual check',
  weld: 'Weld inspection',
  thickness: 'Thickness survey',
  air_tank: 'Air tank test',
  sectioning: 'Sectioning',
  laminate_sample: 'Laminate sample',
  lot_examination: 'Lot examination',
  reinspection: 'Re-inspection',
}
export const AIR_TESTS: Choice[] = [
  ['basic', 'Basic'],
  ['enhanced', 'Enhanced'],
]
const RESULTS: Choice[] = [
  [true, 'Passed'],
  [false, 'Failed'],
]

const named = (ids: string[]): Choice[] => [...new Set(ids)].map((id) => [id, id])
const fieldsOf = (kind: Kind | undefined): string[] =>
  Object.keys(InspectionInput.options.find(({ shape }) => shape.kind.value === kind)?.shape ?? {})
const runsOf = ({ runs }: VesselRecord, process: string): string[] => runs.filter((run) => run.process === process).map(({ id }) => id)
const repairsOf = ({ dispositions }: VesselRecord) => dispositions.filter(({ kind }) => kind === 'repair')

function kindsFor(vessel: VesselRecord): Choice[] {
  const applies: Record<string, unknown> = {
    weld: runsOf(vessel, 'welding').length,
    sectioning: runsOf(vessel, 'rotomoulding').length,
    laminate_sample: runsOf(vessel, 'lamination').length,
    lot_examination: vessel.production_lot !== null,
    reinspection: repairsOf(vessel).length,
  }
  return Object.entries(KINDS).filter(([kind]) => applies[kind] ?? true)
}

function SeriesFields({ vessel, process }: OfVessel & { process: string }) {
  const runs = runsOf(vessel, process)
  const failed = runs.flatMap((run) => vessel.places[run]?.tests ?? []).filter(({ passed }) => !passed)
  const tests = [...new Map(failed.map(({ id, vessel: from }) => [id, `Test ${id}, on ${from}`]))]
  return (
    <>
      {runs.length > 1 && <SelectField name="run" label="Run" choices={named(runs)} />}
      {tests.length > 0 && (
        <SelectField
          name="retest_of"
          label="Repeats a failed test"
          description="A pass lifts the hold only if it names the test"
          placeholder="No"
          choices={tests}
        />
      )}
    </>
  )
}

function WeldFields({ vessel }: OfVessel) {
  const { value } = useFormField<string>('seam')
  const welded = vessel.seams.filter(({ runs }) => runs.length > 0)
  const weld = welded.find(({ id }) => id === value)?.runs.at(-1)
  return (
    <>
      <SelectField name="seam" label="Seam" required choices={named(welded.map(({ id }) => id))} />
      <SelectField
        name="method"
        label="Method"
        required
        choices={named(['visual', ...(vessel.runs.find(({ id }) => id === weld)?.ndt ?? [])])}
      />
    </>
  )
}

const FIELDS: Record<Kind, (vessel: VesselRecord) => ReactNode> = {
  marking: (vessel) =>
    runsOf(vessel, 'lamination').length === 0 && (
      <SelectField name="material_plate" label="Material plate fitted" required choices={YES_NO} />
    ),
  visual: () => (
    <>
      <NumberField name="pores_structural_pct" label="Pores, structural (%)" />
      <NumberField name="pores_other_pct" label="Pores, elsewhere (%)" />
    </>
  ),
  weld: (vessel) => <WeldFields vessel={vessel} />,
  thickness: () => <TextField name="area" label="Area" placeholder="bottom" required />,
  air_tank: ({ particulars: { air_tanks } }) => (
    <>
      {air_tanks?.length ? (
        <SelectField name="tank" label="Tank" required choices={named(air_tanks.map(({ id }) => id))} />
      ) : (
        <TextField name="tank" label="Tank" required />
      )}
      <SelectField name="test" label="Test" required choices={AIR_TESTS} />
      <NumberField name="start_kpa" label="Start pressure (kPa)" required />
      <NumberField name="drop_kpa" label="Drop in 30 s (kPa)" required />
    </>
  ),
  sectioning: (vessel) => <SeriesFields vessel={vessel} process="rotomoulding" />,
  laminate_sample: (vessel) => (
    <>
      <TextField name="sample" label="Sample id" required />
      <SeriesFields vessel={vessel} process="lamination" />
    </>
  ),
  lot_examination: () => null,
  reinspection: (vessel) => (
    <SelectField name="repair" label="Repair" required choices={repairsOf(vessel).map(({ id, reason }) => [id, `${id}: ${reason}`])} />
  ),
}

/** Leaves out what was typed for another kind before the kind was changed. */
function bodyOf(draft: Draft, timezone: string): object {
  const unused = draft.computed ? 'rule_thickness_mm' : 'scantling'
  const whole = { ...draft, inspected_at: draft.inspected_at && iso(fromField(draft.inspected_at, timezone)) }
  return Object.fromEntries(Object.entries(whole).filter(([name]) => name !== unused && fieldsOf(draft.kind).includes(name)))
}

/** With a `draft`, its kind is fixed. */
export function Inspect({ vessel, draft = {}, button, compact }: OfVessel & { draft?: Draft; button: string; compact?: boolean }) {
  const { timezone } = useTime()
  return (
    <FormDialog<Draft>
      button={button}
      compact={compact}
      title={[button, draft.seam ?? draft.tank ?? draft.area].filter(Boolean).join(': ')}
      saved="The inspection is recorded."
      initial={draft}
      fieldOf={(path) => (path.startsWith('points_mm') ? 'points_mm' : path)}
      save={(values) => api.post(`${addressOf(vessel)}/inspections`, bodyOf(values, timezone))}
    >
      {(values) => (
        <>
          <FieldGrid>
            {!draft.kind && <SelectField name="kind" label="Kind" required choices={kindsFor(vessel)} />}
            {values.kind && FIELDS[values.kind](vessel)}
            {fieldsOf(values.kind).includes('passed') && <SelectField name="passed" label="Result" required choices={RESULTS} />}
          </FieldGrid>
          {values.kind === 'sectioning' && (
            <Text size="sm" fw={600} c="var(--hw-bad)">
              A sectioning scraps {vessel.id}. Enter it only on the vessel that was cut.
            </Text>
          )}
          {fieldsOf(values.kind).includes('points_mm') && <SurveyFields draft={values} />}
          <FieldGrid>
            <TextField name="inspector" label="Inspector" description="If it was not you" />
            <TextField
              name="inspected_at"
              type="datetime-local"
              max="9999-12-31T23:59"
              label="Inspected at"
              description="Yard time. Blank means now"
            />
          </FieldGrid>
          <TextField name="note" label="Note" />
        </>
      )}
    </FormDialog>
  )
}
