import type { SeriesPlace, Unruled, VesselRule, VesselRun } from './facts.ts'
import { blockOf, failuresIn, runsBySeries, spanOf } from './series.ts'

export const SAMPLE_BLOCK = 100

function checkLamination({ id: run, recipe, crew }: VesselRun, place: SeriesPlace | undefined): Unruled {
  const about = { key: `sample/${run}`, run }
  if (!place) return { ...about, status: 'unknown', message: `Run ${run} must name its schedule and crew for a sample to stand for it` }
  const block = blockOf(place.ordinal, SAMPLE_BLOCK)
  const named = `${spanOf(block, SAMPLE_BLOCK)} of schedule ${recipe?.id} by crew ${crew}`
  const found = { ...about, details: { ordinal: place.ordinal } }
  const failed = failuresIn(block, SAMPLE_BLOCK, place.tests).map(({ vessel, id }) => `${vessel} (inspection ${id})`)
  if (failed.length > 0) return { ...found, status: 'fail', message: `Of ${named}, the sample from ${failed.join(', ')} failed` }
  const test = place.tests.find(({ passed, ordinal }) => passed && blockOf(ordinal, SAMPLE_BLOCK) === block)
  if (test) return { ...found, status: 'pass', inspection: test.id, message: `The sample from ${test.vessel} passed for ${named}` }
  return { ...found, status: 'pending', message: `A laminate sample is still to be tested for ${named}` }
}

export const laminateSample: VesselRule = {
  id: 'frp.sample',
  title: 'Laminate sample',
  clause: 'BKI-FRP 3.B.3.4',
  window: 'Every laminated vessel',
  requirement: `One passed laminate sample for each ${SAMPLE_BLOCK} vessels, for each laminate schedule and lay-up crew`,
  interpretation:
    'Vessels count in the order of lay-up, and the recipe is the schedule. The sample is what the block is certified on, so no vessel of a block leaves before it has passed. A failed sample holds its block until a re-test that names it passes.',
  check: (facts) => runsBySeries(facts, 'lamination').map((run) => checkLamination(run, facts.places[run.id])),
}
