import { standing, type Unruled, type VesselFacts, type VesselRule, type VesselRun } from './facts.ts'
import { inspected, outstanding, stated } from './inspected.ts'

/** One line of the welding schedule, or a seam that was welded without being on it. */
export interface Seam {
  id: string
  scheduled: boolean
  description: string | null
  /** The WPS that the schedule asks for. */
  wps: string | null
  /** Oldest first. The last is the weld that is in the vessel. */
  runs: string[]
  status: 'to_weld' | 'welding' | 'to_inspect' | 'failed' | 'inspected'
  /** The inspection methods that it still lacks. */
  awaited: string[]
}

/** A weld that names no seam is a seam of its own. */
export const seamOf = ({ id, seam }: VesselRun): string => seam ?? id
export const weldSubject = (seam: string, method: string): string => JSON.stringify(['weld', seam, method])
export const weldsOf = ({ runs }: Pick<VesselFacts, 'runs'>): VesselRun[] => runs.filter(({ process }) => process === 'welding')

function progressOf(weld: VesselRun | undefined, facts: VesselFacts): Pick<Seam, 'status' | 'awaited'> {
  if (!weld || weld.verdict === 'aborted') return { status: 'to_weld', awaited: [] }
  if (weld.ended_at === null) return { status: 'welding', awaited: [] }
  const done = standing(facts, 'weld').filter(({ run, seam }) => run === weld.id && seam === seamOf(weld))
  const awaited = [...new Set(['visual', ...(weld.ndt ?? [])])].filter((method) => !done.some((one) => one.method === method))
  if (done.some(({ passed }) => !passed)) return { status: 'failed', awaited }
  return { status: awaited.length > 0 ? 'to_inspect' : 'inspected', awaited }
}

export function seamsOf(facts: VesselFacts): Seam[] {
  const schedule = new Map(facts.particulars.seams?.map((seam) => [seam.id, seam]))
  // An aborted weld that names no seam could never be welded again. It holds the vessel as any aborted run does.
  const welds = weldsOf(facts).filter(({ seam, verdict }) => seam !== null || verdict !== 'aborted')
  return [...new Set([...schedule.keys(), ...welds.map(seamOf)])].map((id) => {
    const runs = welds.filter((weld) => seamOf(weld) === id)
    const { description = null, wps = null } = schedule.get(id) ?? {}
    return { id, scheduled: schedule.has(id), description, wps, runs: runs.map((run) => run.id), ...progressOf(runs.at(-1), facts) }
  })
}

function workLeft({ id, status, awaited, wps, runs }: Seam, facts: VesselFacts): Unruled[] {
  if (status === 'to_weld') return [outstanding(`seam/${id}`, `Seam ${id} is still to be welded`)]
  const left = awaited.length > 0 ? [outstanding(`seam/${id}`, `Seam ${id} is still to be inspected: ${awaited.join(', ')}`)] : []
  const run = runs.at(-1)
  const used = facts.runs.find((one) => one.id === run)?.recipe?.id
  if (wps === null || used === wps) return left
  const message = `Seam ${id} was welded to ${used ?? 'no WPS'}, and the schedule asks for ${wps}`
  return [...left, { key: `wps/${run}`, run, status: 'fail', message }]
}

export const welds: VesselRule = {
  id: 'vessel.welds',
  title: 'Weld inspection',
  clause: 'BKI-TP 4.C.4.4; Tasneef Sec.2 1.2.4; AMSA, Welding Inspection',
  window: 'Every seam that is scheduled or welded',
  requirement: 'Every seam is welded, is inspected visually, and has the non-destructive tests that its WPS asks for',
  interpretation:
    "An inspection belongs to one weld: a seam that is welded again is inspected again. A seam that is not on the schedule is inspected like any other. A vessel built by welding alone needs a schedule, since nothing else says when it is whole. AMSA's impact test applies where appropriate, which is taken to mean where the WPS lists it.",
  check(facts) {
    const allWelded =
      weldsOf(facts).length > 0 && facts.runs.every(({ process, verdict }) => process === 'welding' || verdict === 'aborted')
    return [
      ...(allWelded && !facts.particulars.seams?.length ? [outstanding('schedule', 'The welding schedule is still to be entered')] : []),
      ...seamsOf(facts).flatMap((seam) => workLeft(seam, facts)),
      ...inspected(standing(facts, 'weld'), (one) => ({
        ...stated(`The ${one.method} inspection of seam ${one.seam}`, one),
        subject: weldSubject(one.seam, one.method),
      })),
    ]
  },
}
