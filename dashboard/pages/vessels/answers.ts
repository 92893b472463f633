import type { Inspection, SeriesTest, VesselFacts } from '../../../rules/vessel/facts.ts'
import type { JudgedCheck } from '../../../rules/vessel/judge.ts'
import { SAMPLE_BLOCK } from '../../../rules/vessel/laminate-sample.ts'
import type { Scantling } from '../../../rules/vessel/schemas.ts'
import { SECTIONING_BLOCK } from '../../../rules/vessel/sectioning.ts'
import { blockOf, failuresIn } from '../../../rules/vessel/series.ts'
import type { Seam } from '../../../rules/vessel/welds.ts'

/** An inspection while it is being filled in. */
export interface Draft {
  kind?: Inspection['kind']
  seam?: string
  method?: string
  area?: string
  tank?: string
  test?: string
  run?: string
  repair?: number
  retest_of?: number
  inspected_at?: string
  points_mm?: number[]
  /** Whether the rule thickness comes from `scantling`. */
  computed?: boolean
  rule_thickness_mm?: number
  scantling?: Partial<Scantling>
}

export const seamInspection = ({ id, awaited }: Seam): Draft => ({ kind: 'weld', seam: id, method: awaited[0] ?? 'visual' })

/** The failed tests that hold a run's block, oldest first. A re-test of the last answers the earlier ones that it repeated. */
function holdingTests({ runs, places }: VesselFacts, run = ''): SeriesTest[] {
  const place = places[run]
  const size = runs.find(({ id }) => id === run)?.process === 'lamination' ? SAMPLE_BLOCK : SECTIONING_BLOCK
  return place ? failuresIn(blockOf(place.ordinal, size), size, place.tests).sort((a, b) => a.id - b.id) : []
}

/** The same inspection again, without its result. */
function repeatOf(done: Inspection): Draft {
  const { kind } = done
  if (kind === 'weld') return { kind, seam: done.seam, method: done.method }
  if (kind === 'air_tank') return { kind, tank: done.tank, test: done.test }
  if (kind !== 'thickness') return { kind }
  return { kind, area: done.area, rule_thickness_mm: done.rule_thickness_mm, scantling: done.scantling, computed: Boolean(done.scantling) }
}

/** The inspection that would clear a blocker, if one would. */
export function inspectionFor(check: JudgedCheck, vessel: VesselFacts & { seams: Seam[] }): Draft | undefined {
  const { key, status, disposition, subject, run } = check
  const done = vessel.inspections.find(({ id }) => key === `inspection/${id}`)
  if (done && subject !== undefined && (disposition || status === 'unknown')) return repeatOf(done)
  if (disposition) return { kind: 'reinspection', repair: disposition.id }
  if (key === 'marking' || key === 'visual') return { kind: key }
  if (key === `sample/${run}` && status !== 'unknown')
    return { kind: 'laminate_sample', run, retest_of: holdingTests(vessel, run).at(-1)?.id }
  const lot = vessel.production_lot
  if (key === 'production_lot' && (lot?.status === 'rejected' || lot?.awaited.includes(vessel.id))) return { kind: 'lot_examination' }
  const seam = vessel.seams.find(({ id, awaited }) => key === `seam/${id}` && awaited.length > 0)
  if (seam) return seamInspection(seam)
  const tank = vessel.particulars.air_tanks?.find(({ id }) => key === `tank/${id}`)
  return tank && { kind: 'air_tank', tank: tank.id, test: tank.test }
}
