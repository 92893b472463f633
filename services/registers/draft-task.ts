import { type Drafted, draftFromMany, type ManyRequest } from '../../rules/draft/many.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Snapshot } from '../workers/snapshot.ts'

/** A worker task, whose last piece is the answer. */
export default function* draftTask(
  { runs, ...request }: ManyRequest & { id: string },
  store: () => Snapshot,
): Generator<Drafted | undefined> {
  const { evidence, yard } = store()
  const ids = [...new Set(runs)]
  const all = ids.map((id) => evidence.facts(id))
  const unknown = ids
    .filter((_, index) => !all[index])
    .map((id) => ({ path: `runs[${runs.indexOf(id)}]`, message: `there is no run "${id}"` }))
  if (unknown.length > 0) throw new Refusal('invalid', unknown)
  const job = { ...request, newest: yard.recipes.revisions(request.id).at(-1), tracesOf: evidence.traces.bind(evidence) }
  yield yield* draftFromMany(
    all.flatMap((facts) => facts ?? []),
    job,
  )
}
