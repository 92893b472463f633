import { hasOwnWatcher } from '../../rules/alarm.ts'
import { pointName } from '../../rules/coverage.ts'
import type { AssetKind, Quantity } from '../../rules/quantities.ts'
import type { Window } from '../../rules/reading.ts'
import type { Coverage } from '../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import { type Asset, servedDuring } from '../../rules/schemas/asset.ts'
import type { Alarms } from './alarms.ts'
import type { AssetWatch, Pulse } from './asset-watch.ts'
import { causeOf } from './latches.ts'
import { type Absence, offlineCause } from './offline.ts'
import type { OpenRun } from './run-alarms.ts'

/** What a sensor listed on an asset must keep sending, run or no run, unless it lists its own quantities. */
export const ALWAYS_REQUIRED: Partial<Record<AssetKind, Quantity[]>> = {
  lamination_zone: ['air_temp_c', 'rh_pct'],
  store: ['air_temp_c'],
  hdpe_area: ['surface_temp_c'],
}

interface Need extends Pick<Coverage, 'sensor' | 'quantity'> {
  gap_ms: number
  /** Quiet before this instant is not held against it: we were not running, or did not yet need it. */
  since: number
}

/** A required reading that has stopped coming. */
export interface Silent extends Omit<Need, 'quantity'> {
  /** Set if its device has said that it is offline. */
  absence?: Absence
  asset: Asset
  cause: string
  name: string
  gateway: string | undefined
  runs: string[]
  /** It failed between its last reading and when the next was due. Undefined if it has never sent any. */
  stopped: Window | undefined
  /** Nothing else on its asset has been heard since. */
  wholly: boolean
}

/** An ordinary dropout calls nobody. One that has used up this much of its allowance does, while a reading by hand can still save the record. */
const DROPOUT_SHARE = 0.75

/** Readings that were sent together may arrive this far apart. */
const JITTER_MS = 5000

const absentSensors = ({ sensors = [] }: Asset, today: string): string[] =>
  sensors.filter((sensor) => !servedDuring(sensor, today, today)).map(({ id }) => id)

function needsOf({ asset, since }: AssetWatch, runs: OpenRun[], now: number, today: string): Need[] {
  const usual = ALWAYS_REQUIRED[asset.kind]
  const standing = (usual ? (asset.sensors ?? []) : []).flatMap(({ id, quantities = usual ?? [], max_gap_s = DEFAULT_GAP_S.lamination }) =>
    quantities.map((quantity) => ({ sensor: id, quantity, gap_ms: max_gap_s * 1000, since })),
  )
  const ofRuns = runs.flatMap(({ watch, opened_at, skew_ms }) =>
    watch.required
      .filter((need) => need.asset === asset.id && need.from <= now - skew_ms && now - skew_ms <= need.to)
      .map(({ sensor, quantity, max_gap_s, dropout_s = 0, from }) => ({
        sensor,
        quantity,
        gap_ms: Math.max(max_gap_s ?? 0, DROPOUT_SHARE * dropout_s) * 1000,
        since: Math.max(from + skew_ms, opened_at),
      })),
  )
  const absent = absentSensors(asset, today)
  return [...standing, ...ofRuns].filter(({ sensor }) => sensor === undefined || !absent.includes(sensor))
}

/** A removed sensor will never send the good reading that would clear its alarms, so they end once it has gone quiet. */
function releaseRemoved(watch: AssetWatch, alarms: Alarms, now: number, today: string): void {
  const absent = absentSensors(watch.asset, today)
  if (absent.length === 0) return
  const quiet = (pulse: Pulse): boolean => now - Math.max(pulse.stirred_at, watch.since) > DEFAULT_GAP_S.lamination * 1000
  const gone = watch
    .pulses()
    .filter((pulse) => absent.includes(pulse.sensor) && quiet(pulse))
    .map(causeOf)
  for (const alarm of alarms.activeOn(watch.asset.id))
    if (alarm.run === null && !hasOwnWatcher(alarm)) alarms.clear(alarm, now, (cause) => gone.includes(cause))
}

const lastOf = (pulses: Pulse[], field: 'heard_at' | 'stirred_at' | 'newest' | 'step_ms'): number =>
  Math.max(0, ...pulses.map((pulse) => pulse[field]))

function stoppedOf(pulses: Pulse[], gap_ms: number): Window | undefined {
  const from = lastOf(pulses, 'stirred_at') || lastOf(pulses, 'newest')
  return from ? { from, to: from + Math.min(lastOf(pulses, 'step_ms'), gap_ms) + JITTER_MS } : undefined
}

interface Moment {
  now: number
  today: string
  /** The causes that are already in alarm. */
  alarmed: Pick<Set<string>, 'has'>
  offline?: ReadonlyMap<string, Absence>
}

const gatewayOf = (asset: Asset, sensor: string | undefined): string | undefined =>
  asset.sensors?.find(({ id }) => id === sensor)?.gateway ?? asset.gateway

/** A device's own word that it has gone needs no waiting for a gap, nor a run that needs it. */
function offlineOn(watch: AssetWatch, alarms: Alarms, { now, today, offline }: Moment): Silent[] {
  if (!offline) return []
  const { asset, runs } = watch
  const removed = absentSensors(asset, today)
  return [...offline]
    .filter(([sensor]) => !removed.includes(sensor) && !alarms.outages.excuses(asset.id, sensor, now))
    .map(([sensor, absence]) => ({
      asset,
      sensor,
      absence,
      runs,
      cause: offlineCause(asset.id, sensor),
      name: `sensor ${sensor}`,
      gateway: gatewayOf(asset, sensor),
      gap_ms: watch.gapMsOf(sensor),
      since: absence.ts,
      stopped: { from: absence.ts, to: absence.ts + JITTER_MS },
      wholly: false,
    }))
}

/** An asset's required readings that have gone quiet. */
export function silentOn(watch: AssetWatch, runs: OpenRun[], alarms: Alarms, moment: Moment): Silent[] {
  const { now, today, alarmed, offline } = moment
  releaseRemoved(watch, alarms, now, today)
  const { asset } = watch
  const needs = needsOf(watch, runs, now, today)
  const all = needs.length > 0 ? watch.pulses() : []
  const quiet = needs.flatMap((need) => {
    const pulses = all.filter(({ sensor, quantity }) => quantity === need.quantity && (need.sensor ?? sensor) === sensor)
    const sensors = need.sensor === undefined ? pulses.map(({ sensor }) => sensor) : [need.sensor]
    if (sensors.length > 0 && sensors.every((sensor) => alarms.outages.excuses(asset.id, sensor, now))) return []
    const cause = `${asset.id}/${causeOf(need)}`
    const since = Math.max(need.since, ...sensors.map((sensor) => alarms.outages.returnedAt(asset.id, sensor)))
    // Neither a restart nor a sensor that is catching up raises the alarm, and only a current reading clears it.
    const quiet_from = alarmed.has(cause) ? lastOf(pulses, 'heard_at') : Math.max(since, lastOf(pulses, 'stirred_at'))
    const absence = sensors.every((sensor) => offline?.has(sensor)) ? offline?.get(sensors[0] ?? '') : undefined
    if (!absence && now - quiet_from <= need.gap_ms) return []
    const stopped = stoppedOf(pulses, need.gap_ms)
    const gateway = gatewayOf(asset, need.sensor)
    const wholly = lastOf(all, 'stirred_at') <= (stopped?.to ?? 0)
    return { ...need, since, asset, cause, name: pointName(need), gateway, runs: watch.runs, stopped, wholly, absence }
  })
  return [...quiet, ...offlineOn(watch, alarms, moment)]
}
