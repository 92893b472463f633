import type { Content } from 'pdfmake/interfaces.js'
import { likelyCause } from '../../../rules/hints/likely-cause.ts'
import { readRun } from '../../../rules/run.ts'
import { VESSEL_RULES } from '../../../rules/vessel/index.ts'
import { isAdverse, type JudgedCheck } from '../../../rules/vessel/judge.ts'
import type { VesselRecord } from '../../vessels/record.ts'
import type { RecordInput } from '../gather.ts'
import { type Cell, dim, heading, note, pairs, strong, subheading, table } from './blocks.ts'
import { COLOURS, WIDTH_PT } from './document.ts'
import { mouldingRemarks } from './moulding.ts'
import { qrCode } from './qr.ts'
import type { Evidenced } from './traces.ts'
import { type Clock, distinct, grouped, joined, measuredInWords, result, runsInWords, worded } from './words.ts'

const CODE_PT = 84
const LISTED_TASKS = 3

const VERDICTS: Record<VesselRecord['verdict'], string> = {
  conforming: 'Conforming',
  conceded: 'Accepted by concession',
  repaired: 'Accepted after repair',
  in_progress: 'Unfinished',
  incomplete: 'Incomplete: evidence is missing',
  nonconforming: 'Nonconforming',
}

type Standing = Pick<VesselRecord, 'state' | 'verdict' | 'flagged' | 'blockers'>

export function standingOf({ state, verdict, flagged, blockers }: Standing): { words: string; colour: string } {
  const quarantined = blockers.some(({ rule }) => rule === 'lot.quarantine')
  const judged = quarantined
    ? joined([verdict === 'nonconforming' && VERDICTS[verdict], 'Material in quarantine'], '. ')
    : VERDICTS[verdict]
  if (state === 'scrapped') return { words: 'Scrapped. Not for use', colour: COLOURS.bad }
  if (flagged) return { words: `Flagged after release. ${judged}`, colour: COLOURS.bad }
  if (state === 'on_hold') return { words: `${judged}. On hold`, colour: COLOURS.bad }
  if (state === 'in_production') return { words: `${judged}. In production`, colour: COLOURS.warn }
  if (state === 'ready') return { words: `${judged}. Not yet released`, colour: COLOURS.warn }
  return { words: `${judged}. Released`, colour: verdict === 'conforming' ? COLOURS.good : COLOURS.warn }
}

function banner({ vessel }: RecordInput, time: Clock): Content {
  const { words, colour } = standingOf(vessel)
  const { release } = vessel
  const scrap = vessel.dispositions.find(({ kind }) => kind === 'scrap')
  const lines = [
    release ? `Released by ${release.by} on ${time(release.at)}` : 'This vessel has not been released',
    scrap ? `Scrapped by ${scrap.by} on ${time(scrap.at)}: ${scrap.reason}` : vessel.state === 'scrapped' && 'It was cut up for sectioning',
  ]
  return {
    margin: [0, 8, 0, 8],
    layout: { hLineColor: colour, vLineColor: colour, hLineWidth: () => 1.5, vLineWidth: () => 1.5 },
    table: {
      widths: [WIDTH_PT - 11],
      body: [
        [
          {
            margin: 5,
            stack: [
              { ...strong(words, colour), fontSize: 15 },
              { text: joined(lines, '\n'), fontSize: 9, marginTop: 2 },
            ],
          },
        ],
      ],
    },
  }
}

function identity({ vessel, site, timezone, revision, revised_at }: RecordInput, time: Clock): Content {
  const { production_lot, runs } = vessel
  return pairs([
    ['Type', vessel.type ?? 'Not stated'],
    ['Site', site],
    ['Process', distinct(runs.map(({ process }) => worded(process))).join(', ')],
    ['Mould', vessel.mould],
    ['Work began', vessel.started_at && time(vessel.started_at)],
    ['Last run ended', vessel.ended_at ? time(vessel.ended_at) : runs.length > 0 ? 'A run is still open' : 'There is no run'],
    ['Production lot', production_lot?.id],
    ['Record revision', `${revision}, of ${time(revised_at)}`],
    ['All times are in', timezone],
  ])
}

/** The title and clause of the rule behind a check. */
export function ruleOf({ rule, run }: JudgedCheck, { runs }: VesselRecord): Cell {
  const source = runs.find(({ id }) => id === run)?.findings.find((one) => one.rule === rule) ?? VESSEL_RULES.find(({ id }) => id === rule)
  return source ? [source.title, dim(`\n${source.clause}`)] : worded(rule.replace('vessel.', ''))
}

function dispositionOf({ disposition }: JudgedCheck, { dispositions, state }: VesselRecord, time: Clock): Cell {
  const given = dispositions.find(({ id }) => id === disposition?.id)
  if (!given) return strong(state === 'scrapped' ? 'Scrapped' : 'None. It stands against the vessel', COLOURS.bad)
  const outcome = given.kind === 'repair' ? (disposition?.settled ? ', verified' : ', awaiting re-inspection') : ''
  const lines = [given.reason, given.approval_reference && `Approval ${given.approval_reference}`]
  return [strong(`${worded(given.kind)} ${given.id}${outcome}`), `\n${joined(lines, '\n')}`, dim(`\n${given.by}, ${time(given.at)}`)]
}

function hints(evidenced: Evidenced[]): Content {
  return evidenced.flatMap(({ run, facts, traces }) => {
    const cause = likelyCause(readRun(facts), traces, run.findings)
    return cause
      ? {
          marginTop: 8,
          text: [strong(`Likely cause in run ${run.id}: `), `${cause.message}. `, dim('This is a hint, and no part of the verdict.')],
        }
      : []
  })
}

/** The same fault in many runs is one row. */
function deviations({ vessel }: RecordInput, time: Clock): Content {
  const adverse = vessel.checks.filter(isAdverse)
  if (adverse.length === 0) return [heading('Deviations'), `None${vessel.blockers.length > 0 ? ' so far' : ''}.`]
  const said = ({ message, run }: JudgedCheck): string => message.replace(`Run ${run}: `, '')
  const alike = grouped(adverse, (check) => [check.rule, check.status, said(check), check.evidence?.worst, check.disposition])
  const rows = alike.map((checks): Cell[] => {
    const [check] = checks
    const runs = runsInWords(distinct(checks.flatMap(({ run }) => run ?? [])), vessel.runs)
    const more = joined([check.status === 'fail' && measuredInWords(check.evidence?.worst, time), runs && `Run: ${runs}`], '\n')
    return [ruleOf(check, vessel), result(check.status), [said(check), dim(more && `\n${more}`)], dispositionOf(check, vessel, time)]
  })
  return table({ Rule: 20, Result: 9, 'What was found': 42, Disposition: 29 }, rows, heading(`Deviations (${adverse.length})`))
}

/** What fails no rule, but a surveyor would want to be told. */
function remarks({ vessel, runs, samples, storage, repeated_tests }: RecordInput, evidenced: Evidenced[]): [kind: string, text: string][] {
  const ofRuns = vessel.runs.flatMap(({ id, findings, amendments = [] }, index) => {
    const { override, manual_readings = [] } = runs[index] ?? {}
    const said = [
      ...findings.flatMap(({ title, status, message, limit, approval_reference }) => [
        status === 'waived' && ['Waiver', `${title}. ${message}`],
        status === 'warn' && ['Warning', `${title}. ${message}`],
        approval_reference && ['Changed limit', `${title}. ${limit}. Approval ${approval_reference}`],
      ]),
      ...(evidenced[index] ? mouldingRemarks(evidenced[index]) : []),
      override && ['Override', `Started against a no-go by ${override.by}: ${override.reason}`],
      amendments.length > 0 && ['Amended', 'Events were amended. The originals are under Amendments'],
      manual_readings.length > 0 && ['Manual readings', 'Some readings were entered by hand'],
    ]
    return said.flatMap((remark) => (remark ? [{ id, remark: remark as [string, string] }] : []))
  })
  const uncalibrated = runs.flatMap(({ instruments }) => instruments).filter(({ status }) => status !== 'valid')
  const withdrawn = vessel.inspections.filter(({ withdrawn }) => withdrawn).map(({ id }) => id)
  const disposed = samples.filter(({ state }) => state === 'disposed').map(({ id }) => id)
  const stored = (status: string): string[] => storage.filter((one) => one.status === status).map(({ lot }) => lot)
  const repeated = repeated_tests.map(({ kind, id, vessel }) => `${worded(kind).toLowerCase()} ${id} on ${vessel}`)
  const rejected = vessel.production_lot?.status === 'rejected' ? [vessel.production_lot.id] : []
  const listed = (kind: string, lead: string, names: unknown[]): [string, string][] =>
    names.length > 0 ? [[kind, `${lead}: ${distinct(names).join(', ')}`]] : []
  return [
    ...grouped(ofRuns, ({ remark }) => remark).map((alike): [string, string] => {
      const [kind, text] = alike[0].remark
      return [
        kind,
        `${text} (${runsInWords(
          alike.map(({ id }) => id),
          runs,
        )})`,
      ]
    }),
    ...listed(
      'Calibration',
      'Used with no valid calibration on record',
      uncalibrated.map(({ asset, sensor }) => `${asset} / ${sensor}`),
    ),
    ...listed('Storage', 'Stored outside its temperature range before use, as given under Materials', stored('fail')),
    ...listed('Storage', "The store's temperature log has gaps before use", stored('unknown')),
    ...listed('Re-test', "Failed for this vessel's block, and passed when repeated", repeated),
    ...listed('Production lot', 'Rejected on its sample, so that each vessel must be examined', rejected),
    ...listed('Inspections', 'Withdrawn as mistaken', withdrawn),
    ...listed('Samples', 'No longer kept', disposed),
    ...listed('Flag', 'Flagged after release, and since cleared', vessel.flagged ? [] : vessel.flags.flatMap(({ reasons }) => reasons)),
  ]
}

function outstanding({ vessel }: RecordInput): Content {
  const pending = vessel.state === 'scrapped' ? [] : vessel.blockers.filter((check) => !isAdverse(check))
  const rows = grouped(pending, ({ rule }) => rule).map((checks) => [
    ruleOf(checks[0], vessel),
    joined(
      [
        ...checks.slice(0, LISTED_TASKS).map(({ message }) => message),
        checks.length > LISTED_TASKS && `${checks.length - LISTED_TASKS} more are under Conditions of release`,
      ],
      '. ',
    ),
  ])
  return table({ Rule: 29, Outstanding: 71 }, rows, subheading('Still to be done'))
}

/** Page one: what it is, how it stands, and all that departs from the rules. */
export function front(input: RecordInput, evidenced: Evidenced[], time: Clock): Content {
  const title = [
    { ...dim('Vessel process record'), fontSize: 11 },
    { text: input.vessel.id, bold: true, fontSize: input.vessel.id.length > 30 ? 12 : 24, margin: [0, 2, 0, 4] } satisfies Content,
    note("The yard's own record of how this vessel was made. It is not a class certificate or approval."),
    note('The code opens the current record, which may be newer than this copy.'),
  ]
  return [
    {
      columnGap: 16,
      columns: [
        { width: WIDTH_PT - CODE_PT - 16, stack: title },
        { width: CODE_PT, stack: [qrCode(input.url, CODE_PT)] },
      ],
      marginBottom: 4,
    },
    banner(input, time),
    identity(input, time),
    hints(evidenced),
    deviations(input, time),
    outstanding(input),
    table({ Kind: 15, Remark: 85 }, remarks(input, evidenced), subheading('Also to be noted')),
  ]
}
