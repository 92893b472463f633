import { flat } from '../../curve.ts'
import { atMost, defineRule } from '../../rule.ts'
import { MAX_HUMIDITY_PCT } from '../standing/zone.ts'
import { heldTo } from './climate.ts'
import { layUpAndCure } from './stages.ts'

export const humidity = defineRule({
  id: 'lam.humidity',
  title: 'Relative humidity',
  clause: 'BKI-FRP 6.C.3.4',
  processes: ['lamination'],
  window: 'Lay-up and the cure period',
  waivable: false,
  limits: { max_pct: atMost(MAX_HUMIDITY_PCT) },
  requirement: ({ max_pct }) => `Relative humidity is at most ${max_pct} %`,
  interpretation:
    'The clause names no period; it is applied for as long as the resin is curing. The higher humidity that it allows case by case needs an approval reference in the recipe.',
  priority: 'critical',
  advice: 'Stop laying up, close the doors and run the dehumidifier or the heating. Tell QA.',
  plan(run, { max_pct }) {
    const { window, checks } = layUpAndCure(run)
    return { checks, ...heldTo(run, 'rh_pct', window, { high: flat(max_pct) }) }
  },
})
