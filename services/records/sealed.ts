import type { Trace } from '../../rules/reading.ts'
import type { RunFacts } from '../../rules/run.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { factsDigest, type Seal, sealTrace } from '../monitor/seal.ts'
import type { Snapshot } from '../workers/snapshot.ts'

/** How the refusal begins. Only its words cross from the worker thread. */
export const EVIDENCE_MOVED = 'The stored evidence is not what the verdict sealed'

/** Exactly the facts and readings that a seal covers. Newer readings of a run that is still open are left out. */
export function sealedEvidence(
  { id, seal }: { id: string; seal: Seal },
  { evidence, readings }: Pick<Snapshot, 'evidence' | 'readings'>,
): { facts: RunFacts; traces: Trace[] } {
  function refuse(): never {
    throw new Refusal(
      'conflict',
      `${EVIDENCE_MOVED} for run ${id}. If readings are still arriving, try again; if not, run hullwatch verify`,
    )
  }
  const facts = evidence.facts(id)
  if (!facts || factsDigest(facts) !== seal.facts) refuse()
  const traces = seal.traces.map((sealed) => {
    const trace = readings.traces(sealed.asset, sealed, [sealed.quantity]).find(({ sensor }) => sensor === sealed.sensor)
    return trace && sealTrace(trace).digest === sealed.digest ? trace : refuse()
  })
  return { facts, traces }
}
