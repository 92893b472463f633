import { DateTime } from 'luxon'
import { refuseProblems } from '../../ingest/sheets/columns.ts'
import { placeIn, type Sheet } from '../../ingest/sheets/index.ts'
import { askFor } from '../../ingest/tables/index.ts'
import { round, sum } from '../../rules/numbers.ts'
import type { Problem } from '../../rules/schemas/problems.ts'
import { dayOf } from '../../rules/time.ts'
import { InspectionInput } from '../../rules/vessel/schemas.ts'
import { judgeSurvey } from '../../rules/vessel/thickness.ts'
import type { Core } from '../core.ts'
import type { VesselRecord } from '../vessels/record.ts'
import { checked, type Item } from './report.ts'

type Survey = Extract<InspectionInput, { kind: 'thickness' }>

export interface SurveyTarget {
  vessel: VesselRecord
  /** For a sheet that does not give them. */
  area?: string
  rule_thickness_mm?: number
}

const VERDICTS: Record<string, string> = { pass: 'Passes', fail: 'Fails' }

function surveyOf({ yard }: Core, sheet: Sheet, entry: Sheet['entries'][number], target: SurveyTarget, problems: Problem[]) {
  const { line, points_mm } = entry
  const { vessel, inspected_on, area = target.area, rule_thickness_mm = target.rule_thickness_mm, ...facts } = entry.values
  if (area === undefined) askFor('area', 'The sheet does not say which area was measured')
  if (rule_thickness_mm === undefined) askFor('rule_thickness_mm', `The sheet gives no rule thickness for ${area}`)
  const object = (field: string, message: string): number => problems.push({ path: placeIn(sheet, line, field), message })
  if (vessel && vessel !== target.vessel.id) object('vessel', `this is a survey of ${vessel}, not of ${target.vessel.id}`)
  const [day, today] = [String(inspected_on ?? ''), dayOf(Date.now(), yard.timezone)]
  if (day > today) object('inspected_on', 'is in the future')
  // Today's survey takes the time of entry: the start of the day could be before the hull was made.
  const inspected_at = day && day < today ? DateTime.fromISO(day, { zone: yard.timezone }).toUTC().toISO() : undefined
  const input = { kind: 'thickness', area, rule_thickness_mm, points_mm, ...facts, ...(inspected_at && { inspected_at }) }
  return checked(InspectionInput, input, { sheet, line, problems }) as Survey | undefined
}

const isEntered = ({ inspections }: VesselRecord, { area, points_mm, rule_thickness_mm }: Survey): boolean =>
  inspections.some(
    (one) =>
      one.kind === 'thickness' &&
      !one.withdrawn &&
      one.area === area &&
      one.rule_thickness_mm === rule_thickness_mm &&
      one.points_mm.join() === points_mm.join(),
  )

function inWords(survey: Survey, left_out: string[]): string[] {
  const { points_mm, rule_thickness_mm } = survey
  const { status, message } = judgeSurvey(survey.area, survey)
  const mean_mm = round(sum(points_mm) / points_mm.length, 2)
  return [
    `${points_mm.length} points, mean ${mean_mm} mm, least ${Math.min(...points_mm)} mm, rule thickness ${rule_thickness_mm} mm`,
    `${VERDICTS[status] ?? 'Incomplete'}: ${message}`,
    ...left_out.map((what) => `Not taken as thicknesses: ${what}`),
  ]
}

/** One inspection for each area. A survey that the vessel has already is not entered twice. */
export function importSurveys(core: Core, sheet: Sheet, actor: string, target: SurveyTarget): Item[] {
  const problems: Problem[] = []
  const rows = sheet.entries.flatMap((entry) => {
    const survey = surveyOf(core, sheet, entry, target, problems)
    return survey ? { entry, survey } : []
  })
  refuseProblems(problems)
  return rows.map(({ entry: { line, left_out = [] }, survey }) => {
    if (isEntered(target.vessel, survey)) return { id: survey.area, row: line, outcome: 'unchanged', changes: [] }
    core.vessels.inspect(target.vessel.id, survey, actor)
    return { id: survey.area, row: line, outcome: 'created', changes: inWords(survey, left_out) }
  })
}
