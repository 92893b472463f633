import { type Inspection, type LotStanding, type SamplingPlan, standing, type Unruled, type VesselRule } from './facts.ts'
import { inspected, outstanding, stated } from './inspected.ts'
import { MAX_LOT_SIZE } from './schemas.ts'

/** ISO 2859-1, general level I, single normal sampling, AQL 1.0. */
const PLANS = [
  { up_to: 500, sample_size: 13, accept: 0 },
  { up_to: 3200, sample_size: 50, accept: 1 },
  { up_to: 10_000, sample_size: 80, accept: 2 },
  { up_to: MAX_LOT_SIZE, sample_size: 125, accept: 3 },
]

export function samplingPlan(size: number): SamplingPlan {
  const plan = PLANS.find(({ up_to }) => size <= up_to)
  if (!plan) throw new RangeError(`A production lot holds at most ${MAX_LOT_SIZE} vessels`)
  return { sample_size: Math.min(size, plan.sample_size), accept: plan.accept, reject: plan.accept + 1 }
}

/** A sampled vessel that failed counts against its lot even once it is repaired. */
export function judgeLot(lot: Pick<LotStanding, 'id' | 'size' | 'sample'>, inspectionsOf: (vessel: string) => Inspection[]): LotStanding {
  const plan = samplingPlan(lot.size)
  const results = lot.sample.map((id) => ({ id, done: standing({ inspections: inspectionsOf(id) }, 'lot_examination') }))
  const awaited = results.filter(({ done }) => done.length === 0).map(({ id }) => id)
  const nonconforming = results.filter(({ done }) => done.some(({ passed }) => !passed)).map(({ id }) => id)
  const undecided = awaited.length > 0 ? 'open' : 'accepted'
  return { ...lot, ...plan, awaited, nonconforming, status: nonconforming.length >= plan.reject ? 'rejected' : undecided }
}

function checkLot({ id, status }: LotStanding, examined: boolean): Unruled {
  const key = 'production_lot'
  if (status === 'open') return outstanding(key, `The sample of production lot ${id} is still to be examined`)
  if (status === 'accepted') return { key, status: 'pass', message: `Production lot ${id} was accepted` }
  return examined
    ? { key, status: 'pass', message: `Production lot ${id} was rejected, and this vessel has been examined` }
    : { key, status: 'unknown', message: `Production lot ${id} was rejected, so this vessel must be examined` }
}

export const productionLot: VesselRule = {
  id: 'vessel.production_lot',
  title: 'Statistical verification',
  clause: 'BKI-TP 1.C.2.2.3.4',
  window: 'Vessels that are put in a production lot',
  requirement: 'The lot is accepted by ISO 2859-1 (level I, single normal sampling, AQL 1.0), or else each of its vessels is examined',
  interpretation:
    "The clause makes each relevant section an inspection item. Here one examination covers all of a vessel's sections, and a vessel that fails any is nonconforming. The sample is drawn at random, once.",
  check(facts) {
    const done = inspected(standing(facts, 'lot_examination'), (one) => ({ ...stated('The lot examination', one), subject: 'lot' }))
    return facts.production_lot ? [checkLot(facts.production_lot, done.length > 0), ...done] : done
  },
}
