import { defineRule } from '../../rule.ts'
import { EVERY_PROCESS, fail, pass, unknown } from '../checks.ts'
import { eachPolyethyleneLot } from './lots.ts'

export const lotVirgin = defineRule({
  id: 'lot.virgin',
  title: 'Virgin polyethylene',
  clause: 'BKI-TP 4.B.2.2; Tasneef Sec.2 1.2.1',
  processes: EVERY_PROCESS,
  window: 'Every polyethylene lot that the run names',
  waivable: true,
  limits: {},
  requirement: () => 'No recycled or reground polyethylene',
  interpretation:
    'A lot that does not say whether it is recycled is unknown. BKI-TP speaks of moulded hulls and Tasneef of HDPE hull members; welding rod is held to the same, since it becomes part of the hull.',
  priority: 'high',
  advice: 'Stop using this lot and tell QA.',
  plan: (run) =>
    eachPolyethyleneLot(run, ({ id, recycled }) => {
      if (recycled === undefined) return [unknown(`Lot ${id} does not say whether it is recycled`)]
      return [recycled ? fail(`Lot ${id} is recycled or reground`) : pass(`Lot ${id} is virgin material`)]
    }),
})
