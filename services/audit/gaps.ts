import type { GapSection, Period } from '../../rules/audit/schemas.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import { calibrationGaps, qualificationGaps } from './certificates.ts'
import { climateGaps } from './climate.ts'
import { amendments, concessionsAndRepairs, flaggedVessels, overrides } from './decisions.ts'
import { deliveryGaps } from './deliveries.ts'
import { type Checked, type Scope, scopeOf } from './scope.ts'
import { laminateSampleGaps, sectioningGaps } from './series-tests.ts'

const MAX_GAPS = 1000

const CHECKS: [id: string, title: string, check: (scope: Scope) => Checked][] = [
  ['samples', 'Retained samples', deliveryGaps],
  ['sectioning', 'Sectioning', sectioningGaps],
  ['laminate_samples', 'Laminate samples', laminateSampleGaps],
  ['climate', 'Climate log', climateGaps],
  ['qualifications', 'Welder qualifications', qualificationGaps],
  ['calibrations', 'Calibrations', calibrationGaps],
  ['dispositions', 'Concessions and repairs', concessionsAndRepairs],
  ['amendments', 'Amendments', amendments],
  ['overrides', 'Overridden no-gos', overrides],
  ['flagged', 'Released vessels now flagged', flaggedVessels],
]

/** A worker's task. It yields a section at a time, so that other tasks get their turn. */
export default function* findGaps({ now, ...period }: Period & { now: number }, store: () => Snapshot): Generator<GapSection> {
  const scope = scopeOf(store(), period, now)
  for (const [id, title, check] of CHECKS) {
    const { checked, gaps } = check(scope)
    yield { id, title, checked, total: gaps.length, items: gaps.slice(0, MAX_GAPS) }
  }
}
