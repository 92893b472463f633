import { z } from 'zod'
import { numberOf } from '../../ingest/units.ts'
import { round } from '../../rules/numbers.ts'
import { isPlausible } from '../../rules/quantities.ts'
import type { Run } from '../../rules/run.ts'
import { againstTaking, divisionOf, KG_PER, type Scale, weigh } from '../../rules/scale.ts'
import type { Binding } from '../../rules/schemas/binding.ts'
import { Id } from '../../rules/schemas/common.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Weighing } from '../../rules/schemas/steps.ts'
import { HOUR_MS, MINUTE_MS } from '../../rules/time.ts'
import { eachReading } from '../../rules/trace.ts'
import type { Core } from '../core.ts'
import { recordEvent } from '../floor/events.ts'
import { addLoad, isTakenSince, joinLoads, shotAhead } from './loads.ts'
import { readState, writeState } from './states.ts'

/** How far back readings are looked at, for a scale that no binding follows. */
const LOOK_BACK_MS = 10 * MINUTE_MS
/** A load that has been on the scale for all that time may have been taken as long ago as this. */
const LONGEST_LOAD_MS = 12 * HOUR_MS

export const ScaleView = z.object({
  scale: z.string().nullable().describe('Its binding or sensor; null if the moulder has no scale'),
  kg: z.number().nullable(),
  automatic: z.boolean().describe('A load is recorded by itself when it is lifted off'),
  refusal: z.string().nullable().describe('Why the value cannot be taken now'),
})
export type ScaleView = z.infer<typeof ScaleView>

export const ScaleEntry = z.strictObject({ shot: z.int().min(1).optional(), lot: Id.optional() }).default({})
export type ScaleEntry = z.infer<typeof ScaleEntry>

interface Source {
  name: string
  scale: Scale
  weighing: Weighing
}

export function takeWeight(
  core: Core,
  binding: Binding,
  { ts, value }: { ts: number; value: number | string },
  actor: string,
): AssetEvent[] {
  const { id, asset, weighing } = binding
  const kg = round((numberOf(value) ?? Number.NaN) * KG_PER[weighing?.unit ?? 'kg'], 4)
  if (!weighing || !isPlausible('powder_kg', kg) || core.yard.assets.get(asset)?.kind !== 'moulder') return []
  const { scale, lifted } = weigh(readState(core.db, binding, 'weight'), { ts, kg }, weighing)
  writeState(core.db, binding, 'weight', scale)
  if (!lifted?.settled || weighing.capture === 'button' || isTakenSince(core, asset, id, lifted.since)) return []
  addLoad(core, { ...lifted.settled, asset, scale: id, lifted_at: ts, division_kg: divisionOf(scale, weighing), actor, run: null })
  return joinLoads(core, asset)
}

function boundScales({ db, yard }: Core, asset: string): Source[] {
  return yard.bindings.all().flatMap((binding) => {
    const scale = binding.asset === asset && !binding.retired && readState<Scale>(db, binding, 'weight')
    return scale && binding.weighing ? { name: binding.id, scale, weighing: binding.weighing } : []
  })
}

function scalesInReadings({ readings }: Core, asset: string): Source[] {
  const newest = readings.latest(asset).filter(({ quantity }) => quantity === 'powder_kg')
  return newest.flatMap(({ sensor, ts: to }) => {
    const window = { from: to - LOOK_BACK_MS, to }
    const trace = readings.traces(asset, window, ['powder_kg']).find((each) => each.sensor === sensor)
    let scale: Scale | undefined
    if (trace)
      eachReading(trace, window, (ts, kg) => {
        scale = weigh(scale, { ts, kg }, {}).scale
      })
    if (scale?.load && scale.load.since === trace?.ts[0]) scale.load.since = to - LONGEST_LOAD_MS
    return scale ? { name: sensor, scale, weighing: { capture: 'button' as const } } : []
  })
}

/** Of several scales, one that can be taken comes first, and then the one heard last. */
function look(core: Core, run: Run): (Source & { refusal: string | undefined }) | undefined {
  const asset = run.asset.id
  const bound = boundScales(core, asset)
  const looks = (bound.length > 0 ? bound : scalesInReadings(core, asset)).map((source) => {
    const { name, scale, weighing } = source
    const taken = scale.load && isTakenSince(core, asset, name, scale.load.since)
    const refusal = taken
      ? 'This load is already recorded. Empty the scale before the next'
      : againstTaking(scale, weighing, Date.now(), shotAhead(run, Date.now())?.powder_kg)
    return { ...source, refusal }
  })
  return looks.sort((a, b) => Number(!!a.refusal) - Number(!!b.refusal) || b.scale.last.ts - a.scale.last.ts)[0]
}

const noScale = (run: Run): string => `No scale has sent a value for ${run.asset.id}`

export function viewScale(core: Core, run: Run): ScaleView {
  const seen = look(core, run)
  if (!seen) return { scale: null, kg: null, automatic: false, refusal: noScale(run) }
  return { scale: seen.name, kg: seen.scale.last.kg, automatic: seen.weighing.capture !== 'button', refusal: seen.refusal ?? null }
}

/** Records what is on the scale as a weighing of the run, or says why not. */
export function takeFromScale(core: Core, run: Run, actor: string, into: ScaleEntry = {}): { powder_kg: number } {
  return core.db.transaction(() => {
    const seen = look(core, run)
    if (!seen || seen.refusal) throw new Refusal('conflict', seen?.refusal ?? noScale(run))
    const { name, scale, weighing } = seen
    const { kg } = scale.last
    // The scale's own clock times it, since that is the clock by which its load is known again.
    const ts = Math.max(scale.last.ts, run.started_at)
    const { asset } = recordEvent(core, run.asset.id, { type: 'powder.weighed', run: run.id, powder_kg: kg, ts, ...into }, actor)
    addLoad(core, { asset, scale: name, ts, lifted_at: ts, kg, division_kg: divisionOf(scale, weighing), actor, run: run.id })
    return { powder_kg: kg }
  })
}
