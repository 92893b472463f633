import type { AuditGap, RunRef } from '../../rules/audit/schemas.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { SeriesPlace } from '../../rules/vessel/facts.ts'
import { SAMPLE_BLOCK } from '../../rules/vessel/laminate-sample.ts'
import { SECTIONING_BLOCK, sectionedBlocks } from '../../rules/vessel/sectioning.ts'
import { blockOf, failuresIn, seriesOf, spanOf } from '../../rules/vessel/series.ts'
import { RunIndex } from '../monitor/run-index.ts'
import { Series } from '../vessels/series.ts'
import { VesselIndex } from '../vessels/vessel-index.ts'
import { type Checked, counted, gap, type Scope } from './scope.ts'

/** The vessels of one block that had been made by the end of the period. */
interface Block {
  number: number
  runs: RunRef[]
  full: boolean
  /** A run of the series, which names its mould, or its schedule and crew. */
  made: RunSummary
  place: SeriesPlace
}

function blocksOf({ db, yard, window }: Scope, process: RunSummary['process'], size: number): Block[] {
  const [series, index] = [new Series(db, yard, new VesselIndex(db)), new RunIndex(db)]
  const names = db.sql<{ series: string }>('SELECT DISTINCT series FROM vessel_runs WHERE series IS NOT NULL ORDER BY series').all()
  const select = 'SELECT run AS id, vessel, min(started_at) AS first FROM vessel_runs WHERE series = ? AND started_at <= ? GROUP BY vessel'
  return names.flatMap(({ series: name }) => {
    const runs = db.sql<RunRef>(`${select} ORDER BY first, id`).all(name, window.to)
    const made = runs[0] && index.summary(runs[0].id)
    const place = made?.process === process ? series.placeOf(made) : undefined
    if (!made || !place) return []
    const [first, last] = [blockOf(place.before + 1, size), blockOf(place.before + runs.length, size)]
    return Array.from({ length: last - first + 1 }, (_, offset) => {
      const end = (first + offset) * size - place.before
      return { number: first + offset, runs: runs.slice(Math.max(0, end - size), end), full: runs.length >= end, made, place }
    })
  })
}

const uncounted = ({ runs }: Scope, process: RunSummary['process'], message: string): AuditGap[] =>
  runs
    .filter((run) => run.process === process && seriesOf(run) === null)
    .map((run) => gap({ kind: 'run', id: run.id }, message, [run], { from: run.started_at }))

const failedIn = ({ number, place }: Block, size: number): string =>
  failuresIn(number, size, place.tests)
    .map(({ vessel }) => vessel)
    .join(', ')

export function sectioningGaps(scope: Scope): Checked {
  const blocks = blocksOf(scope, 'rotomoulding', SECTIONING_BLOCK)
  const gaps = blocks.flatMap((block) => {
    const [span, failed] = [spanOf(block.number, SECTIONING_BLOCK), failedIn(block, SECTIONING_BLOCK)]
    const overdue = block.full && block.number >= sectionedBlocks(block.place).due
    const faults = [
      ...(overdue ? [`Overdue: none of ${span} has been sectioned`] : []),
      ...(failed ? [`Of ${span}, ${failed} was too thin, and no re-test has passed`] : []),
    ]
    return faults.map((fault) => gap({ kind: 'mould', id: block.made.mould ?? '' }, fault, block.runs))
  })
  return {
    checked: `${counted(blocks.length, 'block')} of up to ${SECTIONING_BLOCK} moulded vessels, made by the end of the period`,
    gaps: [...gaps, ...uncounted(scope, 'rotomoulding', 'It names no mould, so it counts towards no sectioning')],
  }
}

function sampleFault(block: Block): string | undefined {
  const named = `${spanOf(block.number, SAMPLE_BLOCK)} by crew ${block.made.crew}`
  const failed = failedIn(block, SAMPLE_BLOCK)
  if (failed) return `Of ${named}, the sample from ${failed} failed, and no re-test has passed`
  if (block.place.tests.some(({ passed, ordinal }) => passed && blockOf(ordinal, SAMPLE_BLOCK) === block.number)) return undefined
  return block.full ? `Overdue: no sample has passed for ${named}` : `No sample has passed yet for ${named}. The block is not full`
}

export function laminateSampleGaps(scope: Scope): Checked {
  const blocks = blocksOf(scope, 'lamination', SAMPLE_BLOCK)
  const gaps = blocks.flatMap((block) => {
    const fault = sampleFault(block)
    return fault ? gap({ kind: 'recipe', id: block.made.recipe?.id ?? '' }, fault, block.runs) : []
  })
  return {
    checked: `${counted(blocks.length, 'block')} of up to ${SAMPLE_BLOCK} laminated vessels, made by the end of the period`,
    gaps: [...gaps, ...uncounted(scope, 'lamination', 'It names no schedule or no crew, so no sample stands for it')],
  }
}
