import type { Logger } from 'pino'
import { hasOwnWatcher, type OutOfService } from '../../rules/alarm.ts'
import type { Judgement } from '../../rules/finding.ts'
import { evidenceWindows } from '../../rules/plan.ts'
import { type Fault, LATE_AFTER_MS, type Reading, type Trace, type Window } from '../../rules/reading.ts'
import { isOpen, type Run } from '../../rules/run.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { screen } from '../../rules/screening.ts'
import { dayOf } from '../../rules/time.ts'
import { RunWatch } from '../../rules/watch.ts'
import type { Database } from '../store/database.ts'
import type { Readings } from '../store/readings.ts'
import type { Yard } from '../store/yard.ts'
import type { Alarms } from './alarms.ts'
import { AssetWatch, type Surroundings } from './asset-watch.ts'
import { ClockSteps } from './clock-steps.ts'
import { checkSilence } from './dead-gateway.ts'
import { causeOf, Latches } from './latches.ts'
import { Absences } from './offline.ts'
import { holderOf, hostFor } from './one-cause.ts'
import { checkClock, type OpenRun, reconcile } from './run-alarms.ts'
import type { RunObserver, Runs } from './runs.ts'

const TICK_MS = 500

interface Parts {
  db: Database
  log: Logger
  yard: Yard
  readings: Readings
  runs: Runs
  alarms: Alarms
}

/** The live monitor. It does constant work for each reading, inside the transaction that stores it, and keeps the timers. */
export class Monitor implements RunObserver {
  readonly absences: Absences
  readonly clock = new ClockSteps()
  readonly #parts: Parts
  readonly #latches: Latches
  readonly #assets = new Map<string, AssetWatch>()
  readonly #open = new Map<string, OpenRun>()
  readonly #openByAsset = new Map<string, OpenRun[]>()
  /** By asset, the open runs whose limits depend on their readings. */
  readonly #cued = new Map<string, OpenRun[]>()
  readonly #timer: NodeJS.Timeout

  constructor(parts: Parts) {
    this.#parts = parts
    this.#latches = new Latches(parts.alarms)
    this.absences = new Absences(parts.yard, parts.alarms)
    parts.runs.observers.push(this)
    this.assetsChanged(parts.yard.assets.all().map(({ id }) => id))
    this.#load()
    this.#timer = setInterval(() => this.#tick(), TICK_MS).unref()
  }

  assetsChanged(ids: string[]): void {
    const { yard, readings, alarms } = this.#parts
    this.absences.dropUnbound()
    for (const asset of ids.flatMap((id) => yard.assets.get(id) ?? [])) {
      if (!this.#assets.has(asset.id))
        this.#assets.set(asset.id, new AssetWatch(asset, readings.latest(asset.id), alarms, this.#latches, this.#surroundingsOf(asset.id)))
      this.#assets.get(asset.id)?.update(asset)
    }
    this.#regroup(ids)
  }

  /** Takes the new readings of one commit. */
  readings(readings: Reading[], now: number): void {
    this.#followClock()
    this.#followCues(readings)
    const spans = new Map<string, Window>()
    const replayed = new Set<string>()
    for (const reading of readings) {
      const { asset, ts } = reading
      const span = spans.get(asset)
      if (!span) spans.set(asset, { from: ts, to: ts })
      else if (ts > span.to) span.to = ts
      else if (ts < span.from) span.from = ts
      const late = reading.historical || now - ts > LATE_AFTER_MS
      this.#assets.get(asset)?.reading(reading, now, late)
      if (reading.historical) replayed.add(asset)
    }
    for (const [asset, span] of spans) this.#parts.runs.readingsArrived(asset, span, now - span.from > LATE_AFTER_MS || replayed.has(asset))
  }

  fault(fault: Fault, now: number): void {
    this.#assets.get(fault.asset)?.fault(fault, now, now - fault.ts > LATE_AFTER_MS)
  }

  changed(run: Run): void {
    const { db, alarms } = this.#parts
    db.afterRollback(this.#load)
    const before = this.#open.get(run.id)?.assets ?? []
    if (isOpen(run)) this.#watch(run)
    else this.#open.delete(run.id)
    this.#regroup([...before, ...(this.#open.get(run.id)?.assets ?? [])])
    if (isOpen(run)) for (const alarm of alarms.activeOn(run.asset.id)) if (alarm.run === null) alarms.addRun(alarm.id, run.id)
  }

  judged(run: Run, judgement: Judgement, traces: Trace[]): void {
    this.#followClock()
    const open = this.#open.get(run.id)
    if (open) open.failed = judgement.verdict === 'nonconforming'
    reconcile({ run, open, traces, alarms: this.#parts.alarms, now: Date.now() - (open?.skew_ms ?? 0) }, judgement)
  }

  /** Ends a sensor's alarms and lets it raise no more. Its readings are stored and judged as before. */
  takeOutOfService(asset: string, sensor: string, reason: string, actor: string): OutOfService {
    const { db, alarms } = this.#parts
    const watch = this.#assets.get(asset)
    const causes =
      watch
        ?.pulses()
        .filter((pulse) => pulse.sensor === sensor)
        .map(causeOf) ?? []
    if (causes.length === 0 && !watch?.asset.sensors?.some(({ id }) => id === sensor))
      throw new Refusal('not_found', watch ? `${asset} has no sensor ${sensor}` : `There is no asset ${asset}`)
    const runs = (this.#openByAsset.get(asset) ?? []).map((open) => open.watch.run.id)
    return db.transaction(() => {
      const spell = alarms.outages.begin(asset, sensor, reason, actor)
      const its = alarms.active().filter((alarm) => !hasOwnWatcher(alarm) && (alarm.asset === asset || runs.includes(alarm.run ?? '')))
      for (const alarm of its) alarms.clear(alarm, Date.now(), (cause) => causes.includes(cause))
      return spell
    })
  }

  /** We cannot hear just now, so no sensor is to blame. Each has its whole gap from the last such call. */
  excuseSilence(): void {
    this.#followClock()
    const now = Date.now()
    for (const watch of this.#assets.values()) watch.since = now
    for (const open of this.#open.values()) open.opened_at = now
  }

  close(): void {
    clearInterval(this.#timer)
  }

  /** Setting the system clock makes no time pass, so every timer moves with it. */
  #followClock(): void {
    const step_ms = this.clock.take()
    if (step_ms === 0) return
    for (const open of this.#open.values()) {
      open.opened_at += step_ms
      open.skew_ms += step_ms
    }
    for (const watch of this.#assets.values()) {
      watch.since += step_ms
      for (const pulse of watch.pulses()) for (const field of ['heard_at', 'stirred_at'] as const) pulse[field] &&= pulse[field] + step_ms
    }
  }

  #surroundingsOf(asset: string): Surroundings {
    const opens = (): OpenRun[] => this.#openByAsset.get(asset) ?? []
    return {
      show: (reading) => {
        for (const open of opens()) this.#show(open, reading)
      },
      isGlitch: (reading, late) => {
        const watch = this.#assets.get(asset)
        // A late reading that no standing limit looks at raises nothing either way.
        if (!watch || (late && watch.limits.length === 0)) return false
        const reach_ms = 4 * watch.gapMsOf(reading.sensor)
        const around = this.#parts.readings.traces(asset, { from: reading.ts - reach_ms, to: reading.ts + reach_ms }, [reading.quantity])
        return screen(around).glitches.some(({ sensor, ts }) => sensor === reading.sensor && ts === reading.ts)
      },
      jumped: () => {
        for (const { failed, watch } of opens())
          if (failed && watch.run.process === 'rotomoulding') this.#parts.runs.markStale(watch.run.id)
      },
    }
  }

  /** A run whose limits depend on one of these readings, which are already stored, is planned again before it sees them. */
  #followCues(readings: Reading[]): void {
    if (this.#cued.size === 0) return
    const ids = new Set<string>()
    for (const reading of readings)
      for (const { watch } of this.#cued.get(reading.asset) ?? []) if (watch.isCuedBy(reading)) ids.add(watch.run.id)
    this.#parts.runs.refresh([...ids])
  }

  #show(open: OpenRun, reading: Reading): void {
    const { run } = open.watch
    open.watch.observe(reading, (rule, observation) => {
      if (!observation.breach && !this.#parts.alarms.table.anyActiveOn(run.asset.id)) return
      if (observation.breach) this.#failed(open)
      if (observation.breach && rule.id === 'roto.temperature') this.#assets.get(reading.asset)?.strayed(reading, observation.limit)
      const source = this.#assets.get(reading.asset)
      const about = { asset: run.asset.id, run: run.id }
      // An alarm that came before the zone's own must still see every bad reading, or it would clear too soon.
      const own = holderOf(this.#parts.alarms, run, rule, causeOf(observation))
      if (!source || (!own && (!observation.breach || source.speaksFor(rule.id, observation)))) return
      const { sensor, quantity } = observation
      const need = open.watch.required.find((each) => each.quantity === quantity && (each.sensor ?? sensor) === sensor)
      const gap_ms = need?.max_gap_s ? need.max_gap_s * 1000 : source.gapMsOf(sensor)
      const host = own ?? hostFor(this.#parts.alarms, run, rule, reading.ts)
      const subject = { ...about, rule: host, source: reading.asset, quiet: host !== rule, resumes: run.process === 'rotomoulding' }
      this.#latches.follow(subject, observation, gap_ms)
    })
  }

  /** Has the stored verdict catch up with a run's first failure. */
  #failed(open: OpenRun): void {
    if (open.failed) return
    open.failed = true
    this.#parts.db.afterRollback(this.#load)
    this.#parts.runs.markStale(open.watch.run.id)
  }

  /** No reading can clear an alarm once its window has closed, and a lamination stays open for days after that. A review does. */
  #windowClosed(open: OpenRun, now: number): void {
    const { alarms, runs } = this.#parts
    const { run } = open.watch
    open.closes_at = open.watch.nextClose(now)
    if (alarms.activeOn(run.asset.id).some((alarm) => alarm.run === run.id)) runs.markStale(run.id)
  }

  #watch(run: Run): void {
    const { evidence } = this.#parts.runs
    const watch = new RunWatch(evidence.withLandmarks(run), (wanted) => evidence.believed(wanted.asset, wanted, wanted.quantities))
    this.#followClock()
    const [now, before] = [Date.now(), this.#open.get(run.id)]
    const skew_ms = this.clock.skewOf(run.events.at(-1)?.ts ?? now, now) ?? before?.skew_ms ?? 0
    this.#open.set(run.id, {
      watch,
      assets: evidenceWindows(run, watch.planned).map(({ asset }) => asset),
      opened_at: before?.opened_at ?? now,
      skew_ms,
      changed_at: now - skew_ms,
      failed: false,
      closes_at: watch.nextClose(now - skew_ms),
    })
  }

  #regroup(assets: string[]): void {
    const all = [...this.#open.values()]
    for (const asset of new Set(assets)) {
      const here = all.filter((open) => open.assets.includes(asset))
      this.#openByAsset.set(asset, here)
      const cued = here.filter(({ watch }) => watch.cues.length > 0)
      if (cued.length > 0) this.#cued.set(asset, cued)
      else this.#cued.delete(asset)
      const watch = this.#assets.get(asset)
      if (watch) watch.runs = here.map((open) => open.watch.run.id)
    }
  }

  readonly #load = (): void => {
    const { runs } = this.#parts
    const ids = runs.index.openIds()
    for (const id of this.#open.keys()) if (!ids.includes(id)) this.#open.delete(id)
    for (const run of ids.flatMap((id) => runs.read(id) ?? [])) this.#watch(run)
    this.#regroup([...this.#openByAsset.keys(), ...[...this.#open.values()].flatMap(({ assets }) => assets)])
  }

  #tick(): void {
    const { alarms, log } = this.#parts
    this.#followClock()
    const now = Date.now()
    try {
      for (const open of this.#open.values()) {
        const run_now = now - open.skew_ms
        if (open.review_at !== undefined && run_now >= open.review_at) {
          open.review_at = undefined
          this.#parts.runs.markStale(open.watch.run.id)
        }
        if (run_now > open.closes_at) this.#windowClosed(open, run_now)
        const { overdue } = checkClock(open, alarms, run_now)
        // The clock raises the alarm, but only a later reading or event makes the finding fail.
        const pulses = overdue ? this.#assets.get(open.watch.run.asset.id)?.pulses() : undefined
        if (pulses?.some(({ heard_at }) => heard_at > now - TICK_MS)) this.#failed(open)
      }
      for (const watch of this.#assets.values()) watch.tick(now)
      const today = dayOf(now, this.#parts.yard.timezone)
      checkSilence(
        [...this.#assets].map(([id, watch]) => [watch, this.#openByAsset.get(id) ?? []]),
        alarms,
        now,
        today,
        this.absences,
      )
      alarms.unshelveDue(now)
    } catch (error) {
      log.error({ err: error }, 'The timers could not be checked')
    }
  }
}
