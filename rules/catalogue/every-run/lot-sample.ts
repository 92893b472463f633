import { defineRule } from '../../rule.ts'
import { waiverOf } from '../../run.ts'
import { dayOf } from '../../time.ts'
import { EVERY_PROCESS, fail, pass, unknown } from '../checks.ts'
import { eachPolyethyleneLot } from './lots.ts'

export const lotSample = defineRule({
  id: 'lot.sample',
  title: 'Retained sample',
  clause: 'BKI-TP 4.B.4.1, 4.C.4.2',
  processes: EVERY_PROCESS,
  window: 'Every polyethylene lot that the run names',
  waivable: true,
  limits: {},
  requirement: () => 'A sample of each polyethylene delivery is retained, with its id and location',
  interpretation:
    "The clauses ask only that samples are kept. The id and location are the yard's way of showing that one is. A sample that is disposed of still stands for the runs that had started by then. Later runs need a new one, registered under a new id.",
  priority: 'medium',
  advice: 'Take a sample from the delivery while some is left, label it and have QA register it.',
  plan: (run) =>
    eachPolyethyleneLot(run, ({ id, sample }) => {
      // Here it is the lack of a record that fails, and that is just what a waiver excuses.
      const lacking = waiverOf(run, 'lot.sample') ? unknown : fail
      if (!sample) return [lacking(`No sample of lot ${id} is retained`)]
      if (!sample.id || !sample.location) return [lacking(`The sample of lot ${id} has no ${sample.id ? 'location' : 'id'}`)]
      const disposal = run.disposed_samples?.find(({ lot }) => lot === id)
      if (disposal) return [lacking(`Sample ${sample.id} of lot ${id} was disposed of on ${dayOf(disposal.at, run.timezone)}`)]
      return [pass(`Sample ${sample.id} of lot ${id} is retained at ${sample.location}`)]
    }),
})
