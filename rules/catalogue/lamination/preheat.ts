import { flat } from '../../curve.ts'
import { atLeast, defineRule } from '../../rule.ts'
import { HOUR_MS } from '../../time.ts'
import { awaited } from '../checks.ts'
import { MIN_AIR_C } from '../standing/zone.ts'
import { heldTo } from './climate.ts'

export const preheat = defineRule({
  id: 'lam.preheat',
  title: 'Workshop warm before lay-up',
  clause: 'BKI-FRP 6.C.3.3',
  processes: ['lamination'],
  window: 'The 24 h before lay-up',
  waivable: true,
  limits: { min_c: atLeast(MIN_AIR_C), duration_h: atLeast(24) },
  requirement: ({ min_c, duration_h }) => `The air is at least ${min_c} °C for the ${duration_h} h before lay-up`,
  interpretation: 'The temperature must be reached a day ahead and then kept: one cold reading at any instrument starts the day again.',
  priority: 'high',
  advice: 'The mould and the glass may still be cold. Stop if no resin has been applied, and tell QA.',
  plan(run, { min_c, duration_h }) {
    if (!run.start) return { checks: [awaited(run, 'The start of lay-up is not recorded')] }
    return heldTo(run, 'air_temp_c', { from: run.started_at - duration_h * HOUR_MS, to: run.started_at - 1 }, { low: flat(min_c) })
  },
})
