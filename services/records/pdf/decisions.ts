import type { Content } from 'pdfmake/interfaces.js'
import type { Inspection, Outcome } from '../../../rules/vessel/facts.ts'
import { stated } from '../../../rules/vessel/inspected.ts'
import { judgeSurvey } from '../../../rules/vessel/thickness.ts'
import type { RecordInput } from '../gather.ts'
import { type Cell, dim, heading, note, strong, subheading, table } from './blocks.ts'
import { COLOURS } from './document.ts'
import { ruleOf, standingOf } from './front.ts'
import { type Clock, fieldsInWords, grouped, joined, result, worded } from './words.ts'

/** A test that stands for a series has no check of its own. Nor has one that was incomplete and has been repeated. */
function outcomeOf(one: Inspection, { checks }: RecordInput['vessel']): Outcome | undefined {
  if (one.kind === 'sectioning') return judgeSurvey('the section', one)
  if (one.kind === 'laminate_sample') return stated('The sample', one)
  return checks.find(({ key }) => key === `inspection/${one.id}`)
}

export function inspections({ vessel }: RecordInput, time: Clock): Content {
  const rows = vessel.inspections.map((one): Cell[] => {
    const { id, kind, by, at, inspector, inspected_at, withdrawn, ...fields } = one
    const judged = outcomeOf(one, vessel)
    const { passed, ...figures } = { passed: undefined, ...fields }
    const withdrawal = withdrawn ? `\nWithdrawn by ${withdrawn.by} on ${time(withdrawn.at)}: ${withdrawn.reason}` : ''
    const said = fieldsInWords({
      ...figures,
      ...((withdrawn || judged?.status !== (passed ? 'pass' : 'fail')) && { entered_as_passed: passed }),
    })
    return [
      `${id}. ${worded(kind)}`,
      [joined([said, kind === 'sectioning' && judged?.message], '\n'), strong(withdrawal)],
      [
        `${inspector ?? by}, ${time(inspected_at ?? at)}`,
        dim(inspector || inspected_at ? `\nEntered ${inspector ? `by ${by}, ` : ''}${time(at)}` : ''),
      ],
      judged && !withdrawn ? result(judged.status) : strong(withdrawn ? 'Withdrawn' : 'Replaced', COLOURS.dim),
    ]
  })
  if (rows.length === 0) return [heading('Inspections'), 'None has been entered.']
  return table({ Entry: 16, Recorded: 39, By: 34, Result: 11 }, rows, heading('Inspections'))
}

/** The checks that are not a run's findings. */
export function conditions({ vessel }: RecordInput): Content {
  const own = vessel.checks.filter(({ evidence }) => !evidence)
  const rows = grouped(own, ({ rule, status }) => [rule, status]).map((checks): Cell[] => [
    ruleOf(checks[0], vessel),
    checks
      .map(({ message, details }) => joined([message, details && `(${fieldsInWords(details).replace('Ordinal:', 'This is number')})`], ' '))
      .join('. '),
    result(checks[0].status),
  ])
  const { seams = [], air_tanks = [] } = vessel.particulars
  const schedule = seams.map(({ id, wps, description }) => joined([id, (wps || description) && `(${joined([wps, description])})`], ' '))
  return [
    table({ 'Rule and clause': 24, Found: 65, Result: 11 }, rows, heading('Conditions of release')),
    schedule.length > 0 ? note(`Welding schedule: ${schedule.join(', ')}`) : [],
    air_tanks.length > 0
      ? note(`Air tanks: ${air_tanks.map(({ id, test }) => joined([id, test && `(${test} test)`], ' ')).join(', ')}`)
      : [],
  ]
}

export function dispositions({ vessel }: RecordInput, time: Clock): Content {
  const applies = (id: number, key: string): boolean => vessel.checks.some((check) => check.key === key && check.disposition?.id === id)
  const rows = vessel.dispositions.map(({ id, kind, reason, approval_reference, covers, by, at }): Cell[] => [
    strong(`${id}. ${worded(kind)}`),
    joined([reason, approval_reference && `Approval ${approval_reference}`], '\n'),
    covers.map(({ key, message }) => (kind === 'scrap' || applies(id, key) ? message : `${message} (no longer applies)`)).join('\n'),
    `${by}\n${time(at)}`,
  ])
  return table({ Entry: 16, Reason: 28, 'Given for': 38, By: 18 }, rows, heading('Concessions, repairs and scrap'))
}

export function release({ vessel }: RecordInput, time: Clock): Content {
  const { release, flags, runs } = vessel
  if (!release) return { unbreakable: true, stack: [heading('Release'), strong('This vessel has not been released.')] }
  const since = release.runs.flatMap(({ id, revision }) => {
    const now = runs.find((run) => run.id === id)?.revision
    return now === revision
      ? []
      : `Run ${id} was at revision ${revision}, and ${now === undefined ? 'now belongs elsewhere' : `is now at ${now}`}`
  })
  const added = runs.filter((run) => !release.runs.some(({ id }) => id === run.id)).map(({ id }) => `Run ${id} was added`)
  const then = standingOf({ state: 'released', verdict: release.verdict, flagged: false, blockers: [] }).words
  const row = [strong(release.by), time(release.at), joined([then, release.note], '\n'), [...since, ...added].join('\n') || 'None']
  const history = flags.map(({ at, reasons }): Cell[] => [time(at), reasons.join('\n') || 'The flag was lifted'])
  return [
    table({ 'Released by': 20, When: 19, 'Standing then': 33, 'Changes to its runs since': 28 }, [row], heading('Release')),
    table({ When: 19, 'What stood against it': 81 }, history, subheading('Flags after release')),
  ]
}
