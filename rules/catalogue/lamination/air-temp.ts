import { flat } from '../../curve.ts'
import { atLeast, defineRule } from '../../rule.ts'
import { MIN_AIR_C } from '../standing/zone.ts'
import { heldTo } from './climate.ts'
import { layUp } from './stages.ts'

export const airTemp = defineRule({
  id: 'lam.air_temp',
  title: 'Air temperature during lay-up',
  clause: 'BKI-FRP 6.C.3.3',
  processes: ['lamination'],
  window: 'Lay-up',
  waivable: false,
  limits: { min_c: atLeast(MIN_AIR_C) },
  requirement: ({ min_c }) => `The air is at least ${min_c} °C`,
  interpretation:
    'Each instrument is judged on its own, never averaged. Until the start of curing is recorded, the whole stay counts as lay-up and the rule cannot pass.',
  priority: 'critical',
  advice: 'Stop laying up, close the doors and check the heating. Tell QA.',
  plan(run, { min_c }) {
    const { window, checks } = layUp(run)
    return { checks, ...heldTo(run, 'air_temp_c', window, { low: flat(min_c) }) }
  },
})
