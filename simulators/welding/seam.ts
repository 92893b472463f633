import { round } from '../../rules/numbers.ts'
import { SECOND_MS } from '../../rules/time.ts'
import type { Job } from '../job.ts'
import { lag } from '../lag.ts'
import { type Random, seeded } from '../random.ts'
import { event, type Message, reading, type Values } from '../stream.ts'
import type { Heater, Procedure } from './procedures.ts'

export const WELDING_FAULTS = {
  none: 'a sound seam',
  'cold-melt': 'the main heater loses a third of its power',
  'drop-out': "the tool's logger is silent for 40 seconds",
}
export type WeldingFault = keyof typeof WELDING_FAULTS

export interface Seam extends Job<WeldingFault> {
  procedure: Procedure
  interval_s: number
}

const ONSET_S = 60
const DROP_OUT_S = 40
const WEAK_POWER = 2 / 3
const SHOP_C = 20
/** Cold plastic draws heat from the tool until its controller has caught up. */
const FEED_DIP_C = 4
const FEED_RECOVERY_S = 40
const CONTROLLER_PERIOD_S = 35

/** What a welding tool publishes over one seam. */
export function* seam({ asset, seed, start, ticket, fault, procedure, interval_s }: Seam): Generator<Message> {
  const random = seeded(seed, asset, ticket.run)
  const tools = procedure.heaters.map((heater) => ({ heater, set_c: heater.set_c + random.jitter(2), temp_c: heater.set_c }))
  yield event(asset, start, { type: 'run.started', ...ticket, recipe: procedure.recipe.id })
  for (let s = 0; s < procedure.duration_s; s++) {
    const stage = procedure.stages?.find(({ from_s }) => from_s === s)
    if (stage) yield event(asset, start + s * SECOND_MS, { type: 'phase.started', run: ticket.run, phase: stage.name })
    if (s % interval_s !== 0) continue
    const values: Values = settingsAt(s, procedure, random)
    for (const [index, tool] of tools.entries()) {
      const power = fault === 'cold-melt' && index === 0 && s >= ONSET_S ? WEAK_POWER : 1
      tool.temp_c = lag(tool.temp_c, SHOP_C + power * (tool.set_c - SHOP_C) + disturbance(s, tool.heater), interval_s, tool.heater.lag_s)
      values[tool.heater.quantity] = round(tool.temp_c + random.jitter(0.6), 1)
    }
    const silent = fault === 'drop-out' && s >= ONSET_S && s < ONSET_S + DROP_OUT_S
    if (!silent) yield reading(asset, start + s * SECOND_MS, 'main', values)
  }
  yield event(asset, start + procedure.duration_s * SECOND_MS, { type: 'run.ended', run: ticket.run })
}

const disturbance = (s: number, { ripple_c }: Heater): number =>
  ripple_c * Math.sin((2 * Math.PI * s) / CONTROLLER_PERIOD_S) - FEED_DIP_C * Math.exp(-s / FEED_RECOVERY_S)

/** Speed, air flow and pressure follow the welder's hand at once, and waver with it. */
const settingsAt = (s: number, { settings }: Procedure, random: Random): Values =>
  Object.fromEntries(Object.entries(settings(s)).map(([quantity, set]) => [quantity, round(set * (1 + random.jitter(0.05)), 1)]))
