import { flat, placed } from '../../curve.ts'
import { round } from '../../numbers.ts'
import type { Window } from '../../reading.ts'
import { atLeast, atMost, type Check, defineRule, type Study } from '../../rule.ts'
import { lastInstant, type Run, recipeOf } from '../../run.ts'
import type { CureCycle } from '../../schemas/lamination-recipe.ts'
import { HOUR_MS, SECOND_MS, spoken } from '../../time.ts'
import { awaited, fail, pass, pending, unknown } from '../checks.ts'
import { MIN_AIR_C } from '../standing/zone.ts'
import { heldTo } from './climate.ts'
import { CURE_H, curedAt, curingAt, lastPlyAt } from './stages.ts'
import { hoursAtTemperature } from './time-at-temperature.ts'

type Figures = Record<'min_c' | 'oven_tolerance_c', number>

function limitOf(cycle: CureCycle | undefined, { min_c, oven_tolerance_c }: Figures): string {
  if (!cycle) return `The air is at least ${min_c} °C for the ${CURE_H} h after lay-up`
  const length = spoken(cycle.duration_s * SECOND_MS)
  if (cycle.oven === undefined) return `The air is at or above the approved cycle for ${length}`
  return `Each recording point of ${cycle.oven} is within ±${oven_tolerance_c} °C (yard) of the approved cycle for ${length}`
}

/** Undefined where the recipe's oven is not a registered cure oven. */
function temperatures(run: Run, cycle: CureCycle | undefined, window: Window, { min_c, oven_tolerance_c }: Figures) {
  if (cycle?.oven === undefined)
    return heldTo(run, 'air_temp_c', window, { low: cycle ? placed(cycle.curve, window.from, 0) : flat(min_c) })
  if (run.oven?.kind !== 'cure_oven') return undefined
  const limits = { low: placed(cycle.curve, window.from, -oven_tolerance_c), high: placed(cycle.curve, window.from, oven_tolerance_c) }
  return heldTo({ asset: run.oven, recipe: run.recipe }, 'oven_temp_c', window, limits)
}

function leftEarly(run: Run, from: number): Check[] {
  const [{ end }, due] = [run, curedAt(run, from)]
  if (!end || end.ts >= due) return []
  if (end.type === 'run.aborted') return [unknown('The run was aborted before the cure was complete')]
  const figures = { value: round((end.ts - from) / HOUR_MS, 4), limit: round((due - from) / HOUR_MS, 4), unit: 'h', at: end.ts }
  return [{ ...fail(`The moulding left at least ${spoken(due - end.ts)} before its cure was complete`), ...figures }]
}

export const cure = defineRule({
  id: 'lam.cure',
  title: 'Cure',
  clause: 'BKI-FRP 6.C.5.6, 6.C.6',
  processes: ['lamination'],
  window: 'The cure period',
  waivable: true,
  limits: { min_c: atLeast(MIN_AIR_C), oven_tolerance_c: atMost(5, 'yard') },
  requirement: (figures) => `${limitOf(undefined, figures)}, or the cure follows the recipe's approved cycle`,
  interpretation:
    'The 48 h are one unbroken stretch: a cold spell is not made up for later. A ply laid after curing began extends them. The clause gives 48 h for polyester only, so a recipe for another resin must give its cycle, whose length is then the cure period.',
  priority: 'high',
  advice: 'Restore the temperature and keep the moulding where it is. Ask QA about a hardness test or a post-cure.',
  plan(run, figures) {
    const cycle = recipeOf(run, 'lamination')?.cure
    const [limit, from] = [limitOf(cycle, figures), curingAt(run)]
    // Even a cure that began with the run could not have been completed in a stay that short.
    if (from === undefined)
      return { limit, checks: [...(run.start ? leftEarly(run, run.started_at) : []), awaited(run, 'The start of curing is not recorded')] }
    const due = curedAt(run, from)
    const checks = leftEarly(run, from)
    if (cycle && lastPlyAt(run) > from) checks.push(unknown('A ply was laid after the cure cycle began'))
    const held = temperatures(run, cycle, { from, to: Math.min(due, lastInstant(run)) }, figures)
    if (!held) return { limit, checks: [...checks, unknown(`${cycle?.oven} is not registered as a cure oven`)] }
    const studies = held.bands.map(
      (band): Study => ({
        ...band,
        quantities: [band.quantity],
        judge(traces, closed) {
          const at_temperature_h = hoursAtTemperature(band, held.required, traces, closed)
          return [
            { ...(closed ? pass : pending)(`The moulding spent ${at_temperature_h} h at temperature`), details: { at_temperature_h } },
          ]
        },
      }),
    )
    return { limit, checks, ...held, studies, details: { cure_period_h: round((due - from) / HOUR_MS, 2) } }
  },
})
