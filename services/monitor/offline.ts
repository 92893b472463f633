import { sensorsOf } from '../../ingest/devices/bound.ts'
import type { Decoded, Offline } from '../../ingest/message.ts'
import { sensorSilent } from '../../rules/catalogue/standing/sensor.ts'
import type { Yard } from '../store/yard.ts'
import type { Alarms } from './alarms.ts'

export type Absence = Pick<Offline, 'device' | 'reason' | 'ts'>

const SEPARATOR = '/offline '

export const offlineCause = (asset: string, sensor: string): string => `${asset}${SEPARATOR}${sensor}`

/** The sensors whose devices are known to have gone, until they are heard again. */
export class Absences {
  readonly #yard: Yard
  readonly #byAsset = new Map<string, Map<string, Absence>>()

  /** A restart is no sign that a device is back, so what the alarms still hold is taken up again. */
  constructor(yard: Yard, alarms: Alarms) {
    this.#yard = yard
    for (const { rule, asset: host, raised_at } of alarms.active().filter((alarm) => alarm.rule === sensorSilent.id)) {
      for (const cause of alarms.causesOf({ rule, asset: host, run: null }) ?? []) {
        const at = cause.indexOf('/')
        if (!cause.startsWith(SEPARATOR, at)) continue
        const sensor = cause.slice(at + SEPARATOR.length)
        this.#add(cause.slice(0, at), sensor, { device: host, reason: 'its device is still offline', ts: Date.parse(raised_at) })
      }
    }
  }

  on(asset: string): ReadonlyMap<string, Absence> | undefined {
    return this.#byAsset.get(asset)
  }

  /** Takes each current message in its turn, since a device may go and come back within one commit. */
  take({ readings, faults, tags, offline, online = [] }: Decoded, now: number, current_from: number): void {
    if (this.#byAsset.size > 0) {
      for (const { asset, sensor, ts } of [...readings.filter(({ historical }) => !historical), ...faults])
        if (ts >= current_from) this.#remove(asset, [sensor])
      for (const { asset, sensors } of online) this.#remove(asset, sensors)
      for (const tag of tags) {
        const binding = tag.retained ? undefined : this.#yard.bindings.get(tag.binding)
        if (binding) this.#remove(binding.asset, [binding.sensor])
      }
    }
    for (const { asset, sensors, device, reason } of offline)
      for (const sensor of sensors) this.#add(asset, sensor, { device, reason, ts: now })
  }

  /** A retired binding will never say that its device is back. */
  dropUnbound(): void {
    if (this.#byAsset.size === 0) return
    const bindings = this.#yard.bindings.all().filter(({ retired }) => !retired)
    for (const [asset, absent] of this.#byAsset) {
      const bound = bindings.filter((binding) => binding.asset === asset).flatMap(sensorsOf)
      this.#remove(
        asset,
        [...absent.keys()].filter((sensor) => !bound.includes(sensor)),
      )
    }
  }

  #add(asset: string, sensor: string, absence: Absence): void {
    const absent = this.#byAsset.get(asset) ?? new Map<string, Absence>()
    if (!absent.has(sensor)) this.#byAsset.set(asset, absent.set(sensor, absence))
  }

  #remove(asset: string, sensors: string[]): void {
    const absent = this.#byAsset.get(asset)
    for (const sensor of sensors) absent?.delete(sensor)
    if (absent?.size === 0) this.#byAsset.delete(asset)
  }
}
