import { observe } from '../../rules/band.ts'
import { STANDING_RULES } from '../../rules/catalogue/index.ts'
import { sensorFault } from '../../rules/catalogue/standing/sensor.ts'
import { pointName } from '../../rules/coverage.ts'
import { flat } from '../../rules/curve.ts'
import { FrozenWatch, type Stillness } from '../../rules/frozen.ts'
import { QUANTITIES } from '../../rules/quantities.ts'
import type { Fault, Reading, SeriesKey } from '../../rules/reading.ts'
import type { Band, StandingRule } from '../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { spoken } from '../../rules/time.ts'
import type { Alarms } from './alarms.ts'
import { GlitchGate, type Outlet } from './glitch-gate.ts'
import { causeOf, type Latches, type Sign, type Subject, troubleOf } from './latches.ts'

/** However slow a sensor is, a jump of its is told within twice this. */
const LONGEST_STEP_MS = 30_000

export interface Pulse extends Omit<SeriesKey, 'asset'> {
  /** The time of its newest reading. */
  newest: number
  /** When it last sent anything current, by our clock; 0 if not since the start. */
  heard_at: number
  /** When it last sent anything at all, late data included. */
  stirred_at: number
  /** The time between its last two readings; 0 if not known. */
  step_ms: number
  still?: Stillness
  gate: GlitchGate
}

/** What an asset's watch needs of the monitor. */
export interface Surroundings extends Pick<Outlet, 'isGlitch' | 'jumped'> {
  /** Takes each current reading that is believed. */
  show(reading: Reading): void
}

export interface StandingLimit extends Pick<Band, 'low' | 'high'> {
  rule: StandingRule
}

export function standingLimitsOf(asset: Asset): StandingLimit[] {
  return STANDING_RULES.filter(({ kinds }) => kinds.includes(asset.kind)).map((rule) => {
    const { low, high } = rule.range(asset)
    return { rule, low: low === undefined ? undefined : flat(low), high: high === undefined ? undefined : flat(high) }
  })
}

/** The standing limits whose alarms may speak for a run's rule. */
export const limitsCovering = (limits: StandingLimit[], rule: string): StandingLimit[] =>
  limits.filter((limit) => limit.rule.covers?.includes(rule))

/** What holds for one asset with or without a run: its standing limits, and the health of its sensors. */
export class AssetWatch {
  asset: Asset
  limits: StandingLimit[]
  /** The ids of its open runs, which its standing alarms name. */
  runs: string[] = []
  /** When we began to expect its sensors. */
  since: number
  readonly #pulses = new Map<string, Pulse[]>()
  readonly #frozen = new FrozenWatch()
  readonly #alarms: Alarms
  readonly #latches: Latches
  readonly #surroundings: Surroundings

  constructor(asset: Asset, latest: Reading[], alarms: Alarms, latches: Latches, surroundings: Surroundings) {
    this.#surroundings = surroundings
    this.asset = asset
    this.limits = standingLimitsOf(asset)
    this.since = Date.now()
    this.#alarms = alarms
    this.#latches = latches
    for (const reading of latest) this.#pulse(reading, reading).newest = reading.ts
  }

  update(asset: Asset): void {
    if (asset === this.asset) return
    this.asset = asset
    this.limits = standingLimitsOf(asset)
    this.since = Date.now()
  }

  /** The longest that a sensor may be quiet, where no run says otherwise. */
  gapMsOf(sensor: string): number {
    const { kind, sensors } = this.asset
    const process = kind === 'moulder' ? 'rotomoulding' : kind === 'welding_station' ? 'welding' : 'lamination'
    return (sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S[process]) * 1000
  }

  /** Whether a standing alarm already speaks for what a run's rule sees. It does so until it clears, through its deadband too. */
  speaksFor(rule: string, seen: Omit<Reading, 'asset'>): boolean {
    return limitsCovering(this.limits, rule).some((limit) => {
      const causes = this.#alarms.causesOf({ rule: limit.rule.id, asset: this.asset.id, run: null })
      return limit.rule.quantity === seen.quantity ? causes?.includes(causeOf(seen)) : causes !== undefined
    })
  }

  pulses(): Pulse[] {
    return [...this.#pulses.values()].flat()
  }

  reading(reading: Reading, now: number, late: boolean): void {
    const { gate, step_ms } = this.#pulse(reading)
    gate.take(reading, now, late, Math.min(step_ms, LONGEST_STEP_MS))
  }

  tick(now: number): void {
    for (const pulses of this.#pulses.values()) for (const { gate } of pulses) gate.tick(now)
  }

  #believe(pulse: Pulse, reading: Reading, now: number, late: boolean): void {
    const { sensor, quantity, ts } = reading
    const isNewest = ts > pulse.newest
    if (isNewest) pulse.still = this.#frozen.follow(pulse.still, reading)
    const history = this.#hear(pulse, ts, now, late)
    for (const limit of this.limits) if (limit.rule.quantity === quantity) this.#signal(limit.rule, observe(limit, reading), late, history)
    if (isNewest && pulse.still && this.#frozen.isFrozen(pulse.still, reading)) {
      const reason = `it is frozen, having read exactly ${reading.value} for ${spoken(ts - pulse.still.since)} while its surroundings moved`
      this.fault({ ...reading, reason }, now, late)
    } else if (this.#hasFault() && !this.#isUnmoved(pulse)) {
      this.#signal(sensorFault, { sensor, quantity, ts, unit: '', margin: 0, deadband: 0 }, late, history)
    }
    // Late readings reach their runs through the next review, which gives one alarm for each rule.
    if (!late) this.#surroundings.show(reading)
  }

  /** A run's band says where a reading that is outside it should have been. */
  strayed(reading: Reading, limit: number): void {
    const { still } = this.#pulse(reading)
    if (still) still.curve = { first: still.curve?.first ?? limit, last: limit }
  }

  fault(fault: Fault, now: number, late: boolean): void {
    const { sensor, quantity, ts, value, reason } = fault
    const sign = {
      sensor,
      quantity,
      ts,
      value,
      unit: QUANTITIES[quantity].unit,
      margin: -1,
      deadband: 0,
      breach: `The ${pointName(fault)} is faulty: ${reason}`,
    }
    this.#signal(sensorFault, sign, late, this.#hear(this.#pulse(fault), ts, now, late))
  }

  #hasFault(): boolean {
    const asset = this.asset.id
    return this.#alarms.table.anyActiveOn(asset) && this.#alarms.causesOf({ rule: sensorFault.id, asset, run: null }) !== undefined
  }

  /** A restart forgets what moved around a frozen probe. Its alarm must still wait for another value. */
  #isUnmoved({ still, sensor, quantity }: Pulse): boolean {
    return (
      still !== undefined &&
      this.#alarms
        .activeOn(this.asset.id)
        .some(
          (alarm) =>
            alarm.rule === sensorFault.id &&
            alarm.sensors.includes(sensor) &&
            alarm.unit === QUANTITIES[quantity].unit &&
            alarm.value === still.value,
        )
    )
  }

  /** Returns true for history: late data from before the sensor's newest reading, which says nothing about now. */
  #hear(pulse: Pulse, ts: number, now: number, late: boolean): boolean {
    pulse.stirred_at = now
    if (!late) pulse.heard_at = now
    if (ts < pulse.newest) return late
    if (pulse.newest > 0 && ts > pulse.newest) pulse.step_ms = ts - pulse.newest
    pulse.newest = ts
    return false
  }

  #signal(rule: Subject['rule'], sign: Sign, late: boolean, history: boolean): void {
    const subject = { rule, asset: this.asset.id, run: null, runs: late ? [] : this.runs, late }
    if (!history) this.#latches.follow(subject, sign, this.gapMsOf(sign.sensor))
    else if (sign.breach) this.#alarms.report(troubleOf(subject, sign), sign.ts)
  }

  #pulse({ sensor, quantity }: SeriesKey, latest?: Reading): Pulse {
    const pulses = this.#pulses.get(sensor) ?? []
    const known = pulses.find((pulse) => pulse.quantity === quantity)
    if (known) return known
    const outlet: Outlet = {
      ...this.#surroundings,
      believe: (reading, now, late) => this.#believe(pulse, reading, now, late),
      disbelieve: (reading, reason, now, late) => this.fault({ ...reading, reason }, now, late),
    }
    const gate = new GlitchGate(quantity, outlet, latest)
    const pulse: Pulse = { sensor, quantity, newest: 0, heard_at: 0, stirred_at: 0, step_ms: 0, still: undefined, gate }
    this.#pulses.set(sensor, [...pulses, pulse])
    return pulse
  }
}
