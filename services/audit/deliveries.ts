import type { AuditGap } from '../../rules/audit/schemas.ts'
import type { RunSummary } from '../../rules/finding.ts'
import { isPolyethylene, type Lot } from '../../rules/schemas/lot.ts'
import { dayOf } from '../../rules/time.ts'
import { allSamples, type Sample } from '../registers/samples.ts'
import { type Checked, counted, gap, type Scope } from './scope.ts'

const disposalOf = (sample: Sample | undefined) => sample?.history.find((action) => action.type === 'disposed')

function faultOf(lot: Lot, sample: Sample | undefined): string | undefined {
  if (!sample) return lot.sample?.location ? 'Its sample has no id' : 'No sample is retained'
  const disposal = disposalOf(sample)
  if (disposal) return `Sample ${sample.id} was disposed of by ${disposal.by}: ${disposal.reason}`
  if (sample.also_claimed_by.length > 0) return `Sample ${sample.id} is also claimed by ${sample.also_claimed_by.join(', ')}`
  return sample.location ? undefined : `Sample ${sample.id} has no location`
}

function runsByLot(runs: RunSummary[]): Map<string, RunSummary[]> {
  const used = new Map<string, RunSummary[]>()
  for (const run of runs) for (const lot of run.lots) used.get(lot)?.push(run) ?? used.set(lot, [run])
  return used
}

export function deliveryGaps(scope: Scope): Checked {
  const { yard, zone, days } = scope
  const used = runsByLot(scope.runs)
  const samples = new Map(allSamples(scope).map((sample) => [sample.lot, sample]))
  const within = (day: string | undefined): boolean => day !== undefined && days.from <= day && day <= days.to
  const deliveries = yard.lots
    .all()
    .filter(isPolyethylene)
    .map((lot) => {
      const disposal = disposalOf(samples.get(lot.id))
      const received = lot.received ?? dayOf(yard.lots.history(lot.id)[0]?.at ?? scope.now, zone)
      return { lot, received, disposed: disposal && dayOf(Date.parse(disposal.at), zone) }
    })
    .filter(({ lot, received, disposed }) => within(received) || within(disposed) || used.has(lot.id))
  const unsampled = deliveries.flatMap(({ lot, received, disposed }): AuditGap[] => {
    const fault = faultOf(lot, samples.get(lot.id))
    return fault ? [gap({ kind: 'lot', id: lot.id }, fault, used.get(lot.id), { from: disposed ?? received })] : []
  })
  const unregistered = [...used]
    .filter(([id]) => !yard.lots.get(id))
    .map(([id, runs]) => gap({ kind: 'lot', id }, 'Used, but never registered', runs, { from: runs[0]?.started_at }))
  return {
    checked: `${counted(deliveries.length, 'polyethylene delivery', 'polyethylene deliveries')} and the lots of ${counted(scope.runs.length, 'run')}`,
    gaps: [...unsampled, ...unregistered],
  }
}
