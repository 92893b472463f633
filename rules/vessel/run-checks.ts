import type { FormerNumber, VesselCheck, VesselFacts, VesselRun } from './facts.ts'

const RULE = 'vessel.runs'

function checksOfRun({ id: run, verdict, ended_at, findings }: VesselRun): VesselCheck[] {
  const checks = findings.flatMap(({ rule, status, message, limit, worst, excursions, gaps }): VesselCheck[] => {
    // What a closed run still waits for will never come.
    const settled = status === 'pending' && ended_at !== null ? 'unknown' : status
    if (settled !== 'fail' && settled !== 'unknown') return []
    const evidence = { limit, worst, excursions, gaps }
    return [{ key: `finding/${rule}/${run}`, rule, run, status: settled, message: `Run ${run}: ${message}`, evidence }]
  })
  if (ended_at === null) checks.push({ key: `open/${run}`, rule: RULE, run, status: 'pending', message: `Run ${run} has not ended` })
  if (verdict === 'aborted') checks.push({ key: `aborted/${run}`, rule: RULE, run, status: 'fail', message: `Run ${run} was aborted` })
  return checks
}

function checkOfFormer({ run, vessel, scrapped, failed }: FormerNumber): VesselCheck {
  const fate = [...failed.map((id) => `failed inspection ${id}`), ...(scrapped ? ['was scrapped'] : [])].join(' and ')
  const message = `Run ${run} was recorded under number ${vessel}, which ${fate}. This may be the same vessel`
  return { key: `former/${JSON.stringify([run, vessel])}`, rule: RULE, run, status: 'unknown', message }
}

/** What the runs hold against a vessel. A later run never makes up for an earlier one: only a disposition does. */
export function runChecks({ runs, release, reused_ids = [], former_numbers = [] }: VesselFacts): VesselCheck[] {
  const lost = (release?.runs ?? [])
    .filter(({ id }) => !runs.some((run) => run.id === id))
    .map(({ id }): VesselCheck => {
      const message = `Run ${id}, on which the release relied, no longer belongs to this vessel`
      return { key: `lost/${id}`, rule: RULE, run: id, status: 'fail', message }
    })
  const unjudged = reused_ids.map((id): VesselCheck => {
    const message = `Work on this vessel was recorded under run id ${id}, which was already in use, and is not judged. Move its events to a new run id`
    return { key: `reused/${id}`, rule: RULE, status: 'unknown', message }
  })
  const none: VesselCheck[] = runs.length > 0 ? [] : [{ key: 'runs', rule: RULE, status: 'pending', message: 'The vessel has no run' }]
  return [...runs.flatMap(checksOfRun), ...lost, ...unjudged, ...former_numbers.map(checkOfFormer), ...none]
}
