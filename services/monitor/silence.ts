import { sensorSilent } from '../../rules/catalogue/standing/sensor.ts'
import { pointName } from '../../rules/coverage.ts'
import type { AssetKind, Quantity } from '../../rules/quantities.ts'
import type { Coverage } from '../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import { type Asset, servedDuring } from '../../rules/schemas/asset.ts'
import { spoken } from '../../rules/time.ts'
import type { Alarms } from './alarms.ts'
import type { AssetWatch, Pulse } from './asset-watch.ts'
import { causeOf } from './latches.ts'
import type { OpenRun } from './run-alarms.ts'

/** What a sensor listed on an asset must keep sending, run or no run, unless it lists its own quantities. */
const ALWAYS_REQUIRED: Partial<Record<AssetKind, Quantity[]>> = {
  lamination_zone: ['air_temp_c', 'rh_pct'],
  store: ['air_temp_c'],
  hdpe_area: ['surface_temp_c'],
}

interface Need extends Pick<Coverage, 'sensor' | 'quantity'> {
  gap_ms: number
  /** Quiet before this instant is not held against it: we were not running, or did not yet need it. */
  since: number
}

const absentSensors = ({ sensors = [] }: Asset, today: string): string[] =>
  sensors.filter((sensor) => !servedDuring(sensor, today, today)).map(({ id }) => id)

function needsOf({ asset, since }: AssetWatch, runs: OpenRun[], now: number, today: string): Need[] {
  const usual = ALWAYS_REQUIRED[asset.kind]
  const standing = (usual ? (asset.sensors ?? []) : []).flatMap(({ id, quantities = usual ?? [], max_gap_s = DEFAULT_GAP_S.lamination }) =>
    quantities.map((quantity) => ({ sensor: id, quantity, gap_ms: max_gap_s * 1000, since })),
  )
  const ofRuns = runs.flatMap(({ watch, opened_at }) =>
    watch.required
      .filter((need) => need.asset === asset.id && need.from <= now && now <= need.to)
      .map(({ sensor, quantity, max_gap_s, from }) => ({
        sensor,
        quantity,
        gap_ms: (max_gap_s ?? 0) * 1000,
        since: Math.max(from, opened_at),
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
  for (const alarm of alarms.activeOn(watch.asset.id)) if (alarm.run === null) alarms.clear(alarm, now, (cause) => gone.includes(cause))
}

/** Keeps one alarm for all of an asset's required sensors that have gone quiet. */
export function checkSilence(watch: AssetWatch, runs: OpenRun[], alarms: Alarms, now: number, today: string): void {
  releaseRemoved(watch, alarms, now, today)
  const target = { rule: sensorSilent.id, asset: watch.asset.id, run: null }
  const needs = needsOf(watch, runs, now, today)
  const pulses = needs.length > 0 ? watch.pulses() : []
  const last = (need: Need, field: 'heard_at' | 'stirred_at'): number =>
    Math.max(
      0,
      ...pulses
        .filter(({ sensor, quantity }) => quantity === need.quantity && (need.sensor ?? sensor) === sensor)
        .map((pulse) => pulse[field]),
    )
  const alarmed = alarms.causesOf(target) ?? []
  // Neither a restart nor a sensor that is catching up raises the alarm, and only a current reading clears it.
  const silent = needs.filter((need) => {
    const quiet_from = alarmed.includes(causeOf(need)) ? last(need, 'heard_at') : Math.max(need.since, last(need, 'stirred_at'))
    return now - quiet_from > need.gap_ms
  })
  const causes = [...new Set(silent.map(causeOf))]
  if (causes.length > 0) {
    const gap_ms = Math.min(...silent.map((need) => need.gap_ms))
    const message = `No reading for more than ${spoken(gap_ms)}: ${[...new Set(silent.map(pointName))].join(', ')}`
    const sensors = [...new Set(silent.flatMap(({ sensor }) => sensor ?? []))]
    alarms.raise({
      ...target,
      rule: sensorSilent,
      causes,
      sensors,
      at: now,
      message,
      limit: gap_ms / 1000,
      unit: 's',
      runs: watch.runs,
      restate: true,
    })
  }
  alarms.clear(target, now, (cause) => !causes.includes(cause))
}
