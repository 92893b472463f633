import { isDeepStrictEqual } from 'node:util'
import { type Alarm, isActive } from '../../rules/alarm.ts'
import { LATE_AFTER_MS, type Reading } from '../../rules/reading.ts'
import { CLIMATE_PACE, MOULDING_PACE } from '../../rules/warnings/forecaster.ts'
import { lastCallAt, type PhaseEnd, phaseEndOf, phasePrompt } from '../../rules/warnings/phase-end.ts'
import { WARNING_RULES, warnPhaseEnd, warnTemperature } from '../../rules/warnings/texts.ts'
import type { Core } from '../core.ts'
import { Board } from './board.ts'
import { phaseBrief, standingBriefs } from './briefs.ts'
import { type Brief, Lookout } from './lookout.ts'

const TICK_MS = 1000
/** In a backlog, the event that ends a phase may be just behind the one that began it. */
const SETTLE_MS = 5000
const COUNTDOWN_STEP_MS = 10_000

interface Phase extends PhaseEnd {
  run: string
  known_at: number
}

/** Warns before a limit is reached. It works after each commit, so no fault here can cost a reading or a real alarm. */
class Warnings {
  readonly #core: Core
  readonly #board: Board
  readonly #lookouts = new Map<string, Lookout[]>()
  /** By moulder. */
  readonly #phases = new Map<string, Phase>()

  constructor(core: Core) {
    this.#core = core
    this.#board = new Board(core)
    for (const alarm of core.alarms.open()) {
      if (!isActive(alarm.state) || !WARNING_RULES.some(({ id }) => id === alarm.rule)) continue
      const onMoulder = alarm.rule === warnTemperature.id || alarm.rule === warnPhaseEnd.id
      this.#board.inherit(alarm, Date.now() + (onMoulder ? MOULDING_PACE : CLIMATE_PACE).gap_ms)
    }
    this.yardChanged()
    for (const id of core.runs.index.openIds()) this.runChanged(id)
  }

  yardChanged(): void {
    for (const asset of this.#core.yard.assets.all()) if (asset.kind !== 'moulder') this.#assign(asset.id, standingBriefs(asset))
  }

  runChanged(id: string): void {
    const now = Date.now()
    const run = this.#core.runs.readWithLandmarks(id)
    const end = run?.asset.kind === 'moulder' ? phaseEndOf(run) : undefined
    for (const [asset, phase] of this.#phases) {
      if (phase.run !== id) continue
      if (asset === run?.asset.id && phase.phase === end?.phase && phase.closes_at === end.closes_at) continue
      this.#phases.delete(asset)
      this.#assign(asset, [])
      this.#board.withdraw(warnPhaseEnd.id, asset, now)
    }
    if (!run || !end) return
    if (this.#phases.get(run.asset.id)?.run !== id) this.#phases.set(run.asset.id, { ...end, run: id, known_at: now })
    this.#assign(run.asset.id, [phaseBrief(run, end)])
  }

  readings(readings: Reading[]): void {
    const now = Date.now()
    for (const reading of readings) {
      const lookouts = now - reading.ts > LATE_AFTER_MS ? undefined : this.#lookouts.get(reading.asset)
      if (lookouts) for (const lookout of lookouts) lookout.hear(reading, now)
    }
  }

  alarmChanged({ rule, asset, run, state }: Alarm): void {
    if (!isActive(state)) return
    for (const { brief } of this.#lookouts.get(asset) ?? [])
      if (brief.real.some((real) => real.rule === rule && real.run === run)) this.#board.withdraw(brief.rule.id, asset, Date.now())
  }

  tick(): void {
    const now = Date.now()
    for (const [asset, phase] of this.#phases) {
      const message = now >= Math.max(lastCallAt(phase), phase.known_at + SETTLE_MS) && phasePrompt(phase, now)
      const times = { expected_at: phase.closes_at, lapses_at: phase.closes_at, reword_ms: COUNTDOWN_STEP_MS }
      if (message) this.#board.post({ rule: warnPhaseEnd, asset, runs: [phase.run], cause: phase.phase, message, ...times }, now)
    }
    this.#board.sweep(now)
  }

  /** A lookout whose brief is unchanged keeps what it has learnt. */
  #assign(asset: string, briefs: Brief[]): void {
    const before = this.#lookouts.get(asset) ?? []
    const lookouts = briefs.map(
      (brief) => before.find((known) => isDeepStrictEqual(known.brief, brief)) ?? new Lookout(brief, this.#board, this.#core.alarms),
    )
    this.#lookouts.set(asset, lookouts)
    for (const old of before) if (!lookouts.includes(old)) this.#board.withdraw(old.brief.rule.id, asset, Date.now())
  }
}

/** Returns the function that stops watching. */
export function watchTrends(core: Core): () => void {
  const { bus, log } = core
  const warnings = new Warnings(core)
  const stops = [
    bus.on('readings', (readings) => warnings.readings(readings)),
    bus.on('run', ({ id }) => warnings.runChanged(id)),
    bus.on('alarm', (alarm) => warnings.alarmChanged(alarm)),
    bus.on('yard', () => warnings.yardChanged()),
  ]
  const timer = setInterval(() => {
    try {
      warnings.tick()
    } catch (error) {
      log.error({ err: error }, 'The warnings could not be checked')
    }
  }, TICK_MS).unref()
  return () => {
    clearInterval(timer)
    for (const stop of stops) stop()
  }
}
