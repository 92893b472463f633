import { gradeOf } from '../../rules/catalogue/every-run/lot-properties.ts'
import { type Grade, isPolyethylene } from '../../rules/schemas/lot.ts'
import { invalid, Refusal } from '../../rules/schemas/problems.ts'
import { MINUTE_MS } from '../../rules/time.ts'
import type { Disposition, Release, Signed, VesselRun } from '../../rules/vessel/facts.ts'
import { isCoverable, isRepairable, reasonOf } from '../../rules/vessel/judge.ts'
import { isQuarantine } from '../../rules/vessel/quarantine.ts'
import type { DispositionInput, InspectionInput, ReleaseInput } from '../../rules/vessel/schemas.ts'
import { seriesOf } from '../../rules/vessel/series.ts'
import { SURVEY_POINTS } from '../../rules/vessel/thickness.ts'
import { seamOf, weldsOf } from '../../rules/vessel/welds.ts'
import type { VesselRecord } from './record.ts'

const CLOCK_SLACK_MS = 5 * MINUTE_MS

type InputOf<Kind> = Extract<InspectionInput, { kind: Kind }>

/** The inspection as it is to be entered, tied to the run that it is of. */
export function decideInspection(vessel: VesselRecord, input: InspectionInput, now: number): InspectionInput {
  if (input.inspected_at && Date.parse(input.inspected_at) > now + CLOCK_SLACK_MS) throw invalid('inspected_at', 'is in the future')
  if (input.kind === 'reinspection' && !vessel.dispositions.some(({ id, kind }) => id === input.repair && kind === 'repair'))
    throw invalid('repair', `${vessel.id} has no repair ${input.repair}`)
  if (input.kind === 'lot_examination' && !vessel.production_lot) throw invalid('kind', `${vessel.id} is in no production lot`)
  if (input.kind === 'sectioning' && input.points_mm.length < SURVEY_POINTS)
    throw invalid('points_mm', `a sectioning needs at least ${SURVEY_POINTS} points`)
  if ('scantling' in input && input.scantling) refuseOtherGrade(vessel, input.scantling.grade)
  if (input.kind === 'weld') return { ...input, run: weldInspected(vessel, input).id }
  if (input.kind === 'sectioning' || input.kind === 'laminate_sample') return { ...input, run: runTested(vessel, input).id }
  return input
}

/** A stiffer grade than the hull's own would give too small a rule thickness. Welding rod is not the hull. */
function refuseOtherGrade({ id, lots }: VesselRecord, grade: Grade): void {
  const grades = lots.flatMap((lot) => ('material' in lot && isPolyethylene(lot) && lot.material !== 'pe_rod' ? [gradeOf(lot)] : []))
  if (grades.length > 0 && grades.every((own) => own !== undefined && own !== grade))
    throw invalid('scantling.grade', `is ${grade}, but ${id} is made of ${[...new Set(grades)].join(' and ')}`)
}

function weldInspected(vessel: VesselRecord, { seam, run, inspected_at }: InputOf<'weld'>): VesselRun {
  const begun = ({ started_at }: VesselRun): boolean => !inspected_at || Date.parse(started_at) <= Date.parse(inspected_at)
  const weld = weldsOf(vessel).findLast((one) => seamOf(one) === seam && one.id === (run ?? one.id) && begun(one))
  if (!weld) throw invalid('seam', `${vessel.id} has no weld ${run ? `${run} ` : ''}of seam ${seam}${inspected_at ? ' by that time' : ''}`)
  if (weld.ended_at === null) throw new Refusal('conflict', `Seam ${seam} is still being welded, in run ${weld.id}`)
  return weld
}

function runTested(vessel: VesselRecord, { kind, run, retest_of }: InputOf<'sectioning' | 'laminate_sample'>): VesselRun {
  const [process, what] =
    kind === 'sectioning' ? ['rotomoulding', 'moulding in a named mould'] : ['lamination', 'lamination by a named crew']
  const runs = vessel.runs.filter((one) => one.process === process && seriesOf(one) !== null && one.id === (run ?? one.id))
  const tested = runs.at(-1)
  if (!tested) throw invalid(run ? 'run' : 'kind', `${vessel.id} has no ${run ? 'such ' : ''}${what}`)
  if (new Set(runs.map(seriesOf)).size > 1) throw invalid('run', `is required, since it could be ${runs.map(({ id }) => id).join(' or ')}`)
  if (retest_of !== undefined && !vessel.places[tested.id]?.tests.some(({ id, passed }) => id === retest_of && !passed))
    throw invalid('retest_of', 'must be a failed test of the same mould, or of the same schedule and crew')
  return tested
}

function refuseUnlessCurrent({ id, state, digest }: VesselRecord, seen: string | undefined): void {
  if (state === 'scrapped') throw new Refusal('conflict', `${id} has been scrapped`)
  if (seen !== undefined && seen !== digest)
    throw new Refusal('conflict', `The record of ${id} has changed since it was read. Read it again`)
}

export function decideDisposition(vessel: VesselRecord, { seen, ...input }: DispositionInput): Omit<Disposition, keyof Signed> {
  refuseUnlessCurrent(vessel, seen)
  if (input.kind === 'scrap') return { ...input, covers: [] }
  const { checks: keys, ...given } = input
  const open = vessel.blockers.filter(isCoverable)
  const held = vessel.blockers.find((check) => isQuarantine(check) && (keys?.includes(check.key) ?? open.length === 0))
  if (held) throw new Refusal('conflict', `${held.message}. A ${input.kind} cannot cover that: lift the quarantine, or scrap the vessel`)
  const openKeys = new Set(open.map(({ key }) => key))
  const stray = keys?.findIndex((key) => !openKeys.has(key)) ?? -1
  if (stray >= 0) throw invalid(`checks[${stray}]`, 'is not a failed or unknown check that blocks this vessel')
  const asked = open.filter(({ key }) => keys?.includes(key) ?? true)
  const beyond = input.kind === 'repair' ? asked.filter((check) => !isRepairable(check, vessel)) : []
  if (beyond[0] && (keys || beyond.length === asked.length))
    throw new Refusal('conflict', `${beyond[0].message}. A repair cannot cover that: put it right, or record a concession`)
  const covers = asked.filter((check) => !beyond.includes(check)).map(({ disposition: _earlier, ...check }) => check)
  if (covers.length === 0) throw new Refusal('conflict', `Nothing on ${vessel.id} fails or is unknown, so it needs no ${input.kind}`)
  return { ...given, covers }
}

export function decideRelease(vessel: VesselRecord, { note, seen }: ReleaseInput): Omit<Release, keyof Signed> {
  refuseUnlessCurrent(vessel, seen)
  const { id, release, blockers, verdict, runs, checks } = vessel
  if (release) throw new Refusal('conflict', `${id} was released by ${release.by} at ${release.at}`)
  const reasons = blockers.map((check) => ({ path: check.key, message: reasonOf(check) }))
  if (reasons.length > 0) throw new Refusal('conflict', reasons)
  return {
    note,
    verdict,
    runs: runs.map(({ id, asset, revision, evidence }) => {
      if (!evidence) throw new Error(`Run ${id} has ended, but has no sealed verdict`)
      return { id, asset, revision, digest: evidence.digest }
    }),
    inspections: [...new Set(checks.flatMap(({ inspection }) => inspection ?? []))],
    dispositions: [...new Set(checks.flatMap(({ disposition }) => disposition?.id ?? []))],
  }
}
