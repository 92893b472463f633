import { z } from 'zod'
import { type Asset, Calibration, calibrationOn, Sensor, servedDuring } from '../../../../rules/schemas/asset.ts'
import { Day, Id } from '../../../../rules/schemas/common.ts'
import { parseOrRefuse, Refusal } from '../../../../rules/schemas/problems.ts'
import { dayOf } from '../../../../rules/time.ts'
import { QUALITY, STAFF } from '../../../auth/roles.ts'
import type { Core } from '../../../core.ts'
import { found } from '../../problem.ts'
import { defineRoute } from '../../route.ts'
import { ById, listOf, whole } from '../../schemas.ts'
import { changesOf, historyOf, OPTIONAL_ID, putEntry, withId } from './entries.ts'

const PATH = '/api/v1/assets/:id/sensors/:sensor'
const BySensor = ById.extend({ sensor: Id })
const OnDay = z.object({ day: Day.optional().describe('The day that `in_service` and `calibration` speak of; today if left out') })

const SensorItem = z.object({ ...Sensor.shape, asset: z.string(), in_service: z.boolean(), calibration: Calibration.nullable() })
const SensorRecord = SensorItem.extend({ history: historyOf(Sensor) })

const today = ({ yard }: Core): string => dayOf(Date.now(), yard.timezone)
const assetOf = ({ yard }: Core, id: string): Asset => found(yard.assets.get(id), 'asset', id)
const sensorIn = (asset: Asset, id: string): Sensor | undefined => asset.sensors?.find((sensor) => sensor.id === id)

const sensorItem = (asset: string, sensor: Sensor, day: string): z.infer<typeof SensorItem> => ({
  ...sensor,
  asset,
  in_service: servedDuring(sensor, day, day),
  calibration: calibrationOn(sensor, day) ?? null,
})

function sensorRecord(core: Core, { id, sensor }: z.infer<typeof BySensor>, day = today(core)): z.infer<typeof SensorRecord> {
  const versions = core.yard.assets.history(id).flatMap((entry) => {
    const body = sensorIn(entry.body, sensor)
    return body ? { ...entry, body } : []
  })
  return { ...sensorItem(id, found(sensorIn(assetOf(core, id), sensor), 'sensor', sensor), day), history: changesOf(versions) }
}

function putSensor(core: Core, asset: Asset, sensor: Sensor, actor: string): void {
  const listed = asset.sensors ?? []
  const sensors = sensorIn(asset, sensor.id) ? listed.map((other) => (other.id === sensor.id ? sensor : other)) : [...listed, sensor]
  const changed: Asset = { ...asset, sensors }
  putEntry(core, 'assets', changed, actor)
}

export const sensorRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/sensors',
    summary: 'Every listed sensor, with the calibration that is valid on a day',
    roles: STAFF,
    query: OnDay,
    response: listOf(SensorItem),
    handler: ({ core, query: { day = today(core) } }) =>
      whole(core.yard.assets.all().flatMap(({ id, sensors = [] }) => sensors.map((sensor) => sensorItem(id, sensor, day)))),
  }),
  defineRoute({
    method: 'get',
    path: PATH,
    summary: 'A sensor, with its calibrations and changes',
    roles: STAFF,
    params: BySensor,
    query: OnDay,
    response: SensorRecord,
    handler: ({ core, params, query }) => sensorRecord(core, params, query.day),
  }),
  defineRoute({
    method: 'put',
    path: PATH,
    summary: 'List or correct a sensor. The runs that it served are judged again',
    roles: QUALITY,
    params: BySensor,
    body: z.strictObject({ ...Sensor.shape, ...OPTIONAL_ID }),
    response: SensorRecord,
    handler({ core, params, body, user }) {
      putSensor(core, assetOf(core, params.id), parseOrRefuse(Sensor, withId(body, params.sensor)), user.name)
      return sensorRecord(core, params)
    },
  }),
  defineRoute({
    method: 'post',
    path: `${PATH}/calibrations`,
    summary: "Add a calibration to a sensor's history, or correct the one of that date",
    roles: QUALITY,
    status: 201,
    params: BySensor,
    body: Calibration,
    response: SensorRecord,
    handler({ core, params, body, user }) {
      if (body.date > today(core)) throw new Refusal('invalid', [{ path: 'date', message: 'must not be in the future' }])
      const asset = assetOf(core, params.id)
      const sensor = found(sensorIn(asset, params.sensor), 'sensor', params.sensor)
      const others = (sensor.calibrations ?? []).filter(({ date }) => date !== body.date)
      putSensor(core, asset, { ...sensor, calibrations: [...others, body].sort((a, b) => a.date.localeCompare(b.date)) }, user.name)
      return sensorRecord(core, params)
    },
  }),
]
