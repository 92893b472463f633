import { z } from 'zod'
import type { Run } from '../../rules/run.ts'
import { Id, Text } from '../../rules/schemas/common.ts'
import { type Problem, Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { amendRun } from '../floor/amend.ts'
import { eventId } from '../floor/event-log.ts'
import { closeJob, JobRequest, queuedJobs } from '../floor/jobs.ts'

export const Assignment = JobRequest.omit({ asset: true }).extend({
  lots: z.array(Id).min(1, 'must name at least one lot').max(200),
  reason: Text.describe('How it is known what this cycle made. It stays on the run'),
})
export type Assignment = z.infer<typeof Assignment>

function problemsIn({ yard }: Core, run: Run, { recipe, lots, powder_kg }: Assignment): Problem[] {
  const process = yard.recipes.revisions(recipe).at(-1)?.process
  const problems = lots.filter((lot) => !yard.lots.get(lot)).map((lot) => ({ path: 'lots', message: `${lot} is not a registered lot` }))
  if (process !== run.process) problems.push({ path: 'recipe', message: `must be a registered recipe for ${run.process}` })
  if (powder_kg !== undefined && run.process !== 'rotomoulding') problems.push({ path: 'powder_kg', message: 'is only for a moulding' })
  if (powder_kg !== undefined && run.events.some(({ type }) => type === 'powder.weighed'))
    problems.push({ path: 'powder_kg', message: 'must be left out: the run already has a weighing' })
  return problems
}

/** Says what a cycle with no job made, as an amendment of its start. */
export function assignRun(core: Core, run: Run, assignment: Assignment, by: string): void {
  const { id, start } = run
  if (!start) throw new Refusal('conflict', `Run ${id} has no start. Add one as an amendment`)
  if (start.vessel !== undefined) throw new Refusal('conflict', `Run ${id} already belongs to ${start.vessel}. Correct its start instead`)
  const problems = problemsIn(core, run, assignment)
  if (problems.length > 0) throw new Refusal('invalid', problems)
  const { reason, powder_kg, ...fields } = assignment
  core.db.transaction(() => {
    amendRun(core, id, { action: 'correct', event: eventId(start), fields, reason }, by)
    if (powder_kg !== undefined)
      amendRun(core, id, { action: 'add', event: { type: 'powder.weighed', ts: start.ts, powder_kg }, reason }, by)
    // A job that was queued too late for this cycle would otherwise give its vessel to the next one too.
    const job = queuedJobs(core, run.asset.id).find(({ vessel, seam }) => vessel === fields.vessel && seam === fields.seam)
    if (job && run.process !== 'lamination') closeJob(core, job.id, { action: 'started', run: id }, by)
  })
}
