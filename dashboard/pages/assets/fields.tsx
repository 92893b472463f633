import { Text } from '@mantine/core'
import type { AssetKind } from '../../../rules/quantities.ts'
import { KIND_LABELS, quantityLabel } from '../../format/values.ts'
import { DayField, FieldGrid, ListField, NumberField, RangeField, SelectField, TextField } from '../../forms/fields.tsx'
import { ChecksField } from './ChecksField.tsx'
import { quantitiesOf } from './publishing.ts'

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone) => [zone, zone.replaceAll('_', ' ')] as const)

export const TimezoneField = () => (
  <SelectField
    name="timezone"
    label="Time zone"
    description="Every time on screen and in records, and the start of each day"
    choices={ZONES}
    required
  />
)

export function AssetFields({ kind, isNew }: { kind?: AssetKind; isNew?: boolean }) {
  return (
    <FieldGrid>
      <TextField name="id" label="Id" description="Part of its MQTT topic, such as oven-1. It cannot change" required disabled={!isNew} />
      <SelectField name="kind" label="Kind" choices={Object.entries(KIND_LABELS)} required disabled={!isNew} />
      <TextField name="name" label="Name" description="What the floor calls it" />
      <NumberField name="area_m2" label="Floor area (m²)" description="Sets how many instruments a lamination zone needs" />
      <TextField name="gateway" label="Gateway" description="The device that carries its readings. If it dies, that is one alarm" />
      {kind === 'store' && <RangeField name="temp_range_c" label="Storage range (°C)" description="The maker's, in place of 10 to 18 °C" />}
    </FieldGrid>
  )
}

export function SensorFields({ kind, isNew }: { kind: AssetKind; isNew?: boolean }) {
  return (
    <>
      <FieldGrid>
        <TextField name="id" label="Id" description={'As "sensor" in its messages; main if they name none'} required disabled={!isNew} />
        <NumberField name="height_m" label="Height (m)" description="Above the floor" />
        <NumberField name="max_gap_s" label="Longest silence (s)" description="For a device that sleeps" />
        <TextField name="gateway" label="Gateway" description="If it is not the asset's" />
        <DayField name="installed" label="Installed" description="Earlier runs do not need it" />
        <DayField name="removed" label="Removed" description="Its last day in service" />
      </FieldGrid>
      <ChecksField
        name="quantities"
        label="Measures"
        description="Tick none for the usual set"
        choices={quantitiesOf(kind).map((quantity) => [quantity, quantityLabel(quantity)])}
      />
      <Text size="sm" fw={600}>
        Calibrations
      </Text>
      <ListField name="calibrations" noun="calibration" blank={{}}>
        {(row) => (
          <FieldGrid>
            <DayField name={`${row}.date`} label="Calibrated" required />
            <DayField name={`${row}.valid_until`} label="Valid until" required />
            <TextField name={`${row}.certificate`} label="Certificate" />
          </FieldGrid>
        )}
      </ListField>
    </>
  )
}
