import { type SeriesPlace, type SeriesTest, standing, type Unruled, type VesselFacts, type VesselRule, type VesselRun } from './facts.ts'
import { inspected } from './inspected.ts'
import { blockOf, failuresIn, runsBySeries, spanOf } from './series.ts'
import { judgeSurvey } from './thickness.ts'

export const SECTIONING_BLOCK = 200

/**
 * The sectioning that stands for each block, and the first block that has none.
 * A sectioning makes up for an earlier block that was missed, but is never saved for a later one.
 */
export function sectionedBlocks({ before, tests }: Omit<SeriesPlace, 'ordinal'>): { by: Map<number, SeriesTest>; due: number } {
  const by = new Map<number, SeriesTest>()
  let due = blockOf(before + 1, SECTIONING_BLOCK)
  for (const test of tests.toSorted((a, b) => a.ordinal - b.ordinal))
    if (blockOf(test.ordinal, SECTIONING_BLOCK) >= due) by.set(due++, test)
  return { by, due }
}

function checkMoulding({ id: run, mould }: VesselRun, place: SeriesPlace | undefined): Unruled {
  const about = { key: `sectioning/${run}`, run }
  if (!place) return { ...about, status: 'unknown', message: `Run ${run} names no mould, so it cannot be counted towards a sectioning` }
  const block = blockOf(place.ordinal, SECTIONING_BLOCK)
  const { by, due } = sectionedBlocks(place)
  const named = (which: number): string => `${spanOf(which, SECTIONING_BLOCK)} of mould ${mould}`
  const found = { ...about, details: { ordinal: place.ordinal } }
  const test = by.get(block)
  const failed = failuresIn(block, SECTIONING_BLOCK, place.tests, test).map(({ vessel, id }) => `${vessel} (inspection ${id})`)
  const overdue = place.ordinal >= due * SECTIONING_BLOCK ? [`One of ${named(due)} must be sectioned and measured`] : []
  if (failed.length > 0)
    return { ...found, status: 'fail', message: [`Of ${named(block)}, sectioned ${failed.join(', ')} was too thin`, ...overdue].join('. ') }
  if (overdue[0]) return { ...found, status: 'unknown', message: overdue[0] }
  const message = test ? `${test.vessel} was sectioned for ${named(block)}` : `The sectioning for ${named(block)} is not yet due`
  // What lets it go is the sectioning of the last block that was full when it was made.
  return { ...found, status: 'pass', message, inspection: by.get(Math.floor(place.ordinal / SECTIONING_BLOCK))?.id }
}

/** A re-test clears the rest of the block, but never the vessel that was found too thin. */
const ownFailures = (facts: VesselFacts): Unruled[] =>
  inspected(standing(facts, 'sectioning'), (one) => judgeSurvey('its section', one)).filter(({ status }) => status === 'fail')

export const sectioning: VesselRule = {
  id: 'mould.sectioning',
  title: 'Sectioning',
  clause: 'BKI-TP 4.B.4.5',
  window: 'Every rotationally moulded vessel',
  requirement: `One vessel in each ${SECTIONING_BLOCK} from a mould is sectioned and measured`,
  interpretation:
    "Vessels count in the order of moulding, after the mould's vessels_before; scrapped ones count too. The last of a block is held until the block has its sectioning, and so is every later vessel, one of which may be cut instead. A section that is too thin holds its whole block, and any block that it makes up for, until a re-test passes. 4.C.4.3 extends the clause to welded vessels, but they have no mould to count by, and are not counted.",
  check: (facts) => [...runsBySeries(facts, 'rotomoulding').map((run) => checkMoulding(run, facts.places[run.id])), ...ownFailures(facts)],
}
