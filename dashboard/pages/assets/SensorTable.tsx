import { Text } from '@mantine/core'
import { IconAlertTriangle, IconCircleMinus, IconQuestionMark } from '@tabler/icons-react'
import type { Reading } from '../../../rules/reading.ts'
import { type Asset, calibrationOn, type Sensor, servedDuring } from '../../../rules/schemas/asset.ts'
import { Tag } from '../../components/badges.tsx'
import { useTime } from '../../format/time.ts'
import { assetName, measure, quantityLabel } from '../../format/values.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { dayText, useToday } from '../../forms/days.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { useHasRole, useLive } from '../../live/store.ts'
import { SensorFields } from './fields.tsx'
import { addSensor, changeSensor, unlistSensor } from './save.ts'

interface Row {
  sensor: Sensor
  listed: boolean
  readings: Reading[]
}

function rowsOf({ id: asset, sensors = [] }: Asset, latest: Iterable<Reading>): Row[] {
  const heard = [...latest].filter((reading) => reading.asset === asset)
  const ids = new Set([...sensors.map(({ id }) => id), ...heard.map(({ sensor }) => sensor).sort()])
  return [...ids].map((id) => {
    const listed = sensors.find((sensor) => sensor.id === id)
    return { sensor: listed ?? { id }, listed: listed !== undefined, readings: heard.filter(({ sensor }) => sensor === id) }
  })
}

export function LastValues({ readings }: { readings: Reading[] }) {
  const { recent } = useTime()
  if (readings.length === 0) return 'None yet'
  return readings.map(({ sensor, quantity, value, ts }) => (
    <div key={`${sensor} ${quantity}`}>
      {quantityLabel(quantity)} <b>{measure(quantity, value)}</b>{' '}
      <Text span inherit c="dimmed">
        at {recent(ts)}
      </Text>
    </div>
  ))
}

function Standing({ sensor, listed }: Row) {
  const today = useToday()
  if (!listed)
    return (
      <Tag tone="normal" icon={IconQuestionMark}>
        Not listed
      </Tag>
    )
  if (servedDuring(sensor, today, today)) return 'In service'
  const words = sensor.removed && sensor.removed < today ? `Removed ${dayText(sensor.removed)}` : `From ${dayText(sensor.installed)}`
  return (
    <Tag tone="quiet" icon={IconCircleMinus}>
      {words}
    </Tag>
  )
}

function Calibrated({ sensor }: Row) {
  const valid = calibrationOn(sensor, useToday())
  if (valid) return `Until ${dayText(valid.valid_until)}`
  return sensor.calibrations?.length ? (
    <Tag tone="caution" icon={IconAlertTriangle}>
      None valid
    </Tag>
  ) : (
    '–'
  )
}

function Actions({ asset, sensor, listed, readings }: Row & { asset: Asset }) {
  const verb = listed ? 'Edit' : 'List'
  const which = `sensor ${sensor.id} of ${assetName(asset)}`
  return (
    <>
      {readings.length === 0 && (
        <FormDialog
          compact
          button="Unlist"
          title={`Unlist ${which}`}
          size="md"
          initial={{}}
          submitLabel="Unlist"
          save={() => unlistSensor(asset.id, sensor.id)}
        >
          <Text size="sm">
            This is for a sensor listed by mistake. Past runs are judged again without it. For one that was taken down, enter its removal
            day instead.
          </Text>
        </FormDialog>
      )}
      <FormDialog<Sensor>
        compact
        button={verb}
        title={`${verb} ${which}`}
        size="xl"
        initial={sensor}
        saved="Sensor saved"
        save={(values) => (listed ? changeSensor : addSensor)(asset.id, values)}
      >
        <SensorFields kind={asset.kind} />
      </FormDialog>
    </>
  )
}

const detailsOf = ({ height_m, max_gap_s, gateway }: Sensor): string =>
  [height_m !== undefined && `${height_m} m up`, max_gap_s && `quiet up to ${max_gap_s} s`, gateway && `via ${gateway}`]
    .filter(Boolean)
    .join(', ')

/** An asset's listed sensors, then those that report without being listed. */
export function SensorTable({ asset }: { asset: Asset }) {
  const rows = rowsOf(asset, useLive('latest').values())
  const canChange = useHasRole('qa')
  return (
    <DataTable
      label={`Sensors of ${assetName(asset)}`}
      rows={rows}
      rowKey={({ sensor }) => sensor.id}
      empty="No sensor is listed, and none has reported."
      columns={[
        {
          title: 'Sensor',
          cell: ({ sensor }) => (
            <>
              <b>{sensor.id}</b>{' '}
              <Text span inherit c="dimmed">
                {detailsOf(sensor)}
              </Text>
            </>
          ),
        },
        { title: 'Last value', cell: ({ readings }) => <LastValues readings={readings} /> },
        { title: 'State', cell: (row) => <Standing {...row} /> },
        { title: 'Calibration', cell: (row) => <Calibrated {...row} /> },
        canChange && { title: 'Actions', actions: true, cell: (row) => <Actions asset={asset} {...row} /> },
      ]}
    />
  )
}
