import { Button, Group, NativeSelect, SimpleGrid } from '@mantine/core'
import {
  isHeating,
  type MeasuringPoint,
  type MouldingPhase,
  PROBE_QUANTITIES,
  standardKind,
} from '../../../rules/schemas/moulding-stage.ts'
import { label, quantityLabel } from '../../format/values.ts'
import { useFormField } from '../../forms/Form.tsx'
import { CheckField, FieldGrid, ListField, NumberField, SelectField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { CurveField } from './CurveField.tsx'
import { STAGE_KIND_LABELS } from './describe-moulding.ts'

type Stage = Partial<MouldingPhase>
/** As the form holds it, with blanks in its curves. */
type Point = Pick<MeasuringPoint, 'quantity'> & { curve: unknown[]; warm_curve?: unknown[] }

const MEASURED = PROBE_QUANTITIES.map((quantity) => [quantity, quantityLabel(quantity)] as const)
const ENDINGS = [
  { value: 'timed', label: 'On time' },
  { value: 'at_least', label: 'After at least this time' },
  { value: 'until', label: 'When a probe is cool enough' },
]

function Ending({ row, stage }: { row: string; stage: Stage }) {
  const { set } = useFormField<object>(row)
  const { at_least, until, ...rest } = stage
  const choose = (ending: string) =>
    set({ ...rest, ...(ending === 'at_least' && { at_least: true }), ...(ending === 'until' && { until: { quantity: 'mould_temp_c' } }) })
  return (
    <>
      <NativeSelect
        label="Ends"
        data={ENDINGS}
        value={until ? 'until' : at_least ? 'at_least' : 'timed'}
        onChange={({ target }) => choose(target.value)}
      />
      {until && (
        <>
          <SelectField name={`${row}.until.quantity`} label="That probe measures" choices={MEASURED} required />
          <TextField name={`${row}.until.sensor`} label="That probe" placeholder="Any" />
          <NumberField name={`${row}.until.below_c`} label="Down to (°C)" required />
        </>
      )}
    </>
  )
}

function PointFields({ row, point, stage, tolerance_c }: { row: string; point: Point; stage: Stage; tolerance_c?: number }) {
  const [cold, warm] = useFormField<unknown[]>('start_c').value ?? []
  const { set: setWarm } = useFormField<unknown>(`${row}.warm_curve`)
  const plot = { duration_s: stage.duration_s, tolerance_c }
  const from = (start: unknown, which: string): string =>
    typeof start === 'number' ? `From a start at ${start} °C` : `From the ${which} start`
  return (
    <>
      <FieldGrid>
        <SelectField name={`${row}.quantity`} label="Measures" choices={MEASURED} required />
        <TextField name={`${row}.sensor`} label="Sensor" placeholder="Any" />
        <TextField name={`${row}.backup`} label="Backup" description="Judged in its place during a gap" placeholder="None" />
      </FieldGrid>
      <CheckField name={`${row}.advisory`} label="Advisory" description="Charted and warned on, but not judged" />
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <CurveField name={`${row}.curve`} title={point.warm_curve && from(cold, 'coldest')} {...plot} />
        {point.warm_curve && <CurveField name={`${row}.warm_curve`} title={from(warm, 'warmest')} {...plot} />}
      </SimpleGrid>
      {(warm !== undefined || point.warm_curve) && (
        <Group>
          <Button variant="default" size="xs" onClick={() => setWarm(point.warm_curve ? undefined : point.curve)}>
            {point.warm_curve ? 'Use one curve for every start' : 'Add a curve for the warmest start'}
          </Button>
        </Group>
      )}
    </>
  )
}

interface Props {
  row: string
  stage: Stage
  tolerance_c?: number
  isFirst: boolean
  onAdd(side: 'before' | 'after'): void
  onRemove: (() => void) | undefined
}

export function StageFields({ row, stage, tolerance_c, isFirst, onAdd, onRemove }: Props) {
  const { name = '', counts_as, at_least, until } = stage
  const small = { variant: 'default', size: 'xs' } as const
  return (
    <Panel title={label(name) || 'New stage'}>
      <FieldGrid>
        <TextField name={`${row}.name`} label="Stage" description="As the PLC or the tablet names it" required />
        {(!standardKind(name) || counts_as) && (
          <SelectField
            name={`${row}.counts_as`}
            label="Counts as"
            choices={Object.entries(STAGE_KIND_LABELS)}
            required={!standardKind(name)}
          />
        )}
        <NumberField name={`${row}.duration_s`} label="Duration (s)" description={until && 'How long its curves hold at most'} required />
        {(!isHeating({ name, counts_as }) || at_least || until) && <Ending row={row} stage={stage} />}
        <NumberField name={`${row}.major_rpm`} label="Major axis (rpm)" />
        <NumberField name={`${row}.minor_rpm`} label="Minor axis (rpm)" />
        <NumberField name={`${row}.rock_deg`} label="Rocking angle (°)" />
      </FieldGrid>
      <ListField<Point> name={`${row}.temperatures`} noun="measuring point" blank={{ quantity: 'mould_temp_c', curve: [[0, undefined]] }}>
        {(pointRow, point) => <PointFields row={pointRow} {...{ point, stage, tolerance_c }} />}
      </ListField>
      <Group gap="xs" justify="flex-end">
        {isFirst && (
          <Button {...small} onClick={() => onAdd('before')}>
            Add a stage before
          </Button>
        )}
        <Button {...small} onClick={() => onAdd('after')}>
          Add a stage after
        </Button>
        {onRemove && (
          <Button {...small} onClick={onRemove}>
            Remove this stage
          </Button>
        )}
      </Group>
    </Panel>
  )
}
