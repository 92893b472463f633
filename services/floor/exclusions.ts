import { z } from 'zod'
import { reasonOf } from '../../ingest/refuse.ts'
import { parseTimestamp } from '../../ingest/timestamps.ts'
import { runReadings } from '../../rules/catalogue/every-run/run-readings.ts'
import { type Exclusion, inForce } from '../../rules/exclusion.ts'
import { QUANTITY_NAMES } from '../../rules/quantities.ts'
import { Id, Text } from '../../rules/schemas/common.ts'
import { invalid, Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { assetOf } from './entry.ts'

const Time = z.union([z.string(), z.number()]).describe("As a reading's ts. With no offset it is the yard's time")

export const ExclusionRequest = z.strictObject({
  sensor: Id,
  quantity: z.enum(QUANTITY_NAMES).optional().describe('Left out, all that the sensor measures'),
  from: Time,
  to: Time,
  reason: Text.describe('How it is known that the readings are untrue. It stays on the record'),
})
export type ExclusionRequest = z.infer<typeof ExclusionRequest>

function timeOf({ yard }: Core, path: string, given: string | number): number {
  try {
    return parseTimestamp(given, yard.timezone, Date.now())
  } catch (error) {
    throw invalid(path, reasonOf(error))
  }
}

/** Has the runs that take evidence from an exclusion's stretch judged again, and returns it as it now stands. */
function takeEffect({ runs, db, bus }: Core, asset: string, id: number): Exclusion {
  const exclusion = runs.evidence.exclusions.on(asset).find((one) => one.id === id) as Exclusion
  runs.refresh(runs.index.overlapping(asset, exclusion).map((run) => run.id))
  db.afterCommit(() => bus.emit('yard', undefined))
  return exclusion
}

/** Asked twice for the same stretch, it excludes it once. */
export function excludeReadings(
  core: Core,
  id: string,
  { sensor, quantity, reason, ...request }: ExclusionRequest,
  actor: string,
): Exclusion {
  const asset = assetOf(core, id).id
  const [from, to] = [timeOf(core, 'from', request.from), timeOf(core, 'to', request.to)]
  if (from > to) throw invalid('to', 'must not be before the start')
  if (to > Date.now()) throw invalid('to', 'must not be in the future: only readings that have been seen can be excluded')
  const own = core.readings.latest(asset).filter((series) => series.sensor === sensor && series.quantity === (quantity ?? series.quantity))
  if (own.length === 0) throw invalid('sensor', `has sent no ${quantity ?? 'reading'} on ${asset}`)
  if (!own.some((series) => core.readings.has(series, { from, to })))
    throw invalid('from', `begins a stretch in which ${sensor} has no reading`)
  const { exclusions } = core.runs.evidence
  const same = inForce(exclusions.on(asset)).find(
    (one) => one.sensor === sensor && one.quantity === quantity && one.from === from && one.to === to,
  )
  return same ?? core.db.transaction(() => takeEffect(core, asset, exclusions.add({ asset, sensor, quantity, from, to, reason }, actor)))
}

export function withdrawExclusion(core: Core, asset: string, id: number, reason: string, actor: string): Exclusion {
  const { exclusions } = core.runs.evidence
  const exclusion = exclusions.on(assetOf(core, asset).id).find((one) => one.id === id)
  if (!exclusion) throw new Refusal('not_found', `${asset} has no exclusion ${id}`)
  if (exclusion.withdrawn) throw new Refusal('conflict', `Exclusion ${id} was withdrawn by ${exclusion.withdrawn.by}`)
  return core.db.transaction(() => {
    exclusions.withdraw(exclusion, reason, actor)
    return takeEffect(core, asset, id)
  })
}

/** Accepts that the exclusions now in force keep a run from failing what it would fail without them. */
export function acceptExclusions({ db, runs }: Core, id: string, reason: string, actor: string): void {
  const record = runs.get(id)
  if (!record) throw new Refusal('not_found', `There is no run "${id}"`)
  const lifted = record.findings.find(({ rule }) => rule === runReadings.id)?.details?.would_fail
  if (typeof lifted !== 'string') throw new Refusal('conflict', `No exclusion on run ${id} is waiting to be accepted`)
  const exclusions = inForce(runs.evidence.facts(id)?.exclusions).map((exclusion) => exclusion.id)
  db.transaction(() => {
    runs.evidence.exclusions.accept(id, { exclusions, rules: lifted.split(' '), reason }, actor)
    runs.refresh([id])
  })
}
