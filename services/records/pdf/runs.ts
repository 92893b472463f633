import type { Content } from 'pdfmake/interfaces.js'
import type { LoggedEvent } from '../../floor/event-log.ts'
import type { RunPapers } from '../gather.ts'
import { type Cell, dim, heading, note, pairs, strong, subheading, table } from './blocks.ts'
import { findingsTable, pooledFindingsTable } from './findings.ts'
import { mouldingData } from './moulding.ts'
import { charts, type Evidenced, rangesInWords } from './traces.ts'
import { type Clock, distinct, fieldsInWords, joined, result, worded } from './words.ts'

export type PrintedRun = Evidenced & { papers: RunPapers }

/** With more welds than this, they are given as a table. */
const MAX_WELDS_IN_FULL = 3
const MAX_WELDS_DRAWN = 20

export function eventInWords({ type, ts: _ts, run: _run, asset: _asset, ...fields }: LoggedEvent['event']): string {
  return joined([worded(type), fieldsInWords(fields)], '. ')
}

function recipeInWords({ run, papers: { recipe } }: PrintedRun): string {
  if (!recipe) return run.recipe ? `${run.recipe.id}, not registered` : 'None named'
  const approval = recipe.approval ? `Approval ${recipe.approval.reference} of ${recipe.approval.date}` : 'A draft, not approved'
  return `${joined([recipe.name, recipe.id, `revision ${recipe.revision}`])}. ${approval}`
}

function inFull(printed: PrintedRun, time: Clock): Content {
  const { run, papers } = printed
  const about = pairs([
    ['Run verdict', [result(run.verdict), run.ended_at ? `, revision ${run.revision}` : ', not sealed']],
    ['Recipe', recipeInWords(printed)],
    ['Started', time(run.started_at)],
    ['Ended', run.ended_at ? time(run.ended_at) : 'Still open'],
    ['Made on', run.asset],
    ['Lots', run.lots.join(', ') || 'None named'],
    ['Mould', run.mould],
    ['Crew', run.crew],
    ['Seam', run.seam],
    ['Welder', run.welder],
    ['Operator', run.operator],
  ])
  const events = papers.events
    .filter(({ stands }) => stands)
    .map(({ event, sent_by, amendments }): Cell[] => [
      time(event.ts),
      [eventInWords(event), strong(amendments.length > 0 ? ' (by amendment)' : '')],
      sent_by,
    ])
  return [
    heading(`${worded(run.process)} run ${run.id}`),
    note(`Evidence digest ${papers.seal.digest}`),
    about,
    run.process === 'rotomoulding' ? mouldingData(printed) : [],
    charts(printed),
    findingsTable(run, time, subheading(`Findings of run ${run.id}`)),
    table({ Time: 18, Event: 64, 'Sent by': 18 }, events, subheading(`Events of run ${run.id}`)),
  ]
}

function inBrief(welds: PrintedRun[], time: Clock): Content {
  const rows = welds.map(({ run, traces, papers }): Cell[] => [
    [run.seam ?? 'No seam named', dim(`\nRun ${run.id} on ${run.asset}`)],
    joined(
      [run.welder ?? 'No welder named', run.recipe && `${run.recipe.id} rev. ${run.recipe.revision ?? '?'}`, run.lots.join(', ')],
      '\n',
    ),
    `${time(run.started_at)}\n${run.ended_at ? time(run.ended_at) : 'Still open'}`,
    rangesInWords(traces),
    [result(run.verdict), dim(run.ended_at ? `\nRev. ${run.revision}, ${papers.seal.digest.slice(0, 8)}` : '')],
  ])
  const drawAll = welds.length <= MAX_WELDS_DRAWN
  const drawn = welds.filter(({ run }) => drawAll || run.findings.some(({ excursions, gaps }) => excursions.length + gaps.length > 0))
  return [
    table(
      { Seam: 19, 'Welder, WPS, lots': 23, 'Start and end': 18, Readings: 29, 'Verdict, evidence': 16 },
      rows,
      heading(`Welds (${welds.length})`),
    ),
    table(
      { WPS: 1 },
      distinct(welds.map(recipeInWords)).map((words) => [words]),
    ),
    pooledFindingsTable(
      welds.map(({ run }) => run),
      time,
      subheading('Findings of the welds'),
    ),
    drawAll ? [] : note('Traces are drawn for each weld with an excursion or a gap. The dossier holds the readings of all.'),
    ...drawn.map((weld) => ({
      unbreakable: true,
      stack: [subheading(`Traces of run ${weld.run.id}, seam ${weld.run.seam ?? 'not named'}`), charts(weld)],
    })),
  ]
}

/** Each run that is given in full starts a page. */
export function runPages(runs: PrintedRun[], time: Clock): Content {
  const welds = runs.filter(({ run }) => run.process === 'welding')
  const brief = welds.length > MAX_WELDS_IN_FULL
  const parts = [
    ...runs.filter((one) => !brief || !welds.includes(one)).map((one) => inFull(one, time)),
    ...(brief ? [inBrief(welds, time)] : []),
  ]
  return parts.map((part) => ({ stack: [part], pageBreak: 'before' }))
}
