import { round } from '../../numbers.ts'
import { atLeast, defineRule } from '../../rule.ts'
import { DAY_MS, spoken } from '../../time.ts'
import { awaited, fail, pass, pending, unknown } from '../checks.ts'

export const hold = defineRule({
  id: 'lam.hold',
  title: 'Time in the workshop',
  clause: 'BKI-FRP 6.C.3.12',
  processes: ['lamination'],
  window: 'From the start of lay-up until the moulding leaves',
  waivable: true,
  limits: { days: atLeast(7) },
  requirement: ({ days }) => `The moulding stays in the workshop for ${days} days from the start of lay-up`,
  interpretation: 'A day is 24 h, not a calendar day. The moulding process starts with run.started, and run.ended is the moulding leaving.',
  priority: 'high',
  advice: 'Bring the moulding back inside, keep it dry and tell QA.',
  plan(run, { days }) {
    const { start, end } = run
    if (!start) return { checks: [awaited(run, 'The start of lay-up is not recorded')] }
    if (!end) return { checks: [pending('The moulding is still in the workshop')] }
    if (end.type === 'run.aborted') return { checks: [unknown('The run was aborted')] }
    const stay_ms = end.ts - start.ts
    const short_ms = Math.round(days * DAY_MS) - stay_ms
    const check =
      short_ms > 0
        ? fail(`The moulding left ${spoken(short_ms)} before its ${days} days were up`)
        : pass(`The moulding stayed for ${spoken(stay_ms)}`)
    return { checks: [{ ...check, value: round(stay_ms / DAY_MS, 5), limit: days, unit: 'days', at: end.ts }] }
  },
})
