// A stage that lasts until a probe is down to a temperature.
import { pointName } from '../../coverage.ts'
import { isAbove, round } from '../../numbers.ts'
import type { Reading, Trace } from '../../reading.ts'
import type { Check, Plan } from '../../rule.ts'
import { type Landmark, maxGapOf, type Run } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { type MouldingPhase, probeKey } from '../../schemas/moulding-stage.ts'
import { MINUTE_MS, SECOND_MS, spoken } from '../../time.ts'
import { readingsOf } from '../../trace.ts'
import { awaited, fail, pass, pending, unknown, warn } from '../checks.ts'
import { type Stretch, stretchOf } from './cycle.ts'
import { stageTitle } from './timing.ts'

type Until = NonNullable<MouldingPhase['until']>

/** A reading that the next one exceeds by more than this was a splash or a bad contact, not a cool mould. */
const REBOUND_C = 5

const backupOf = ({ temperatures }: MouldingPhase, until: Until): string | undefined =>
  temperatures.find((point) => probeKey(point) === probeKey(until))?.backup

/** The probe's readings in the stage, and its backup's once it has fallen silent. */
function heard(run: Run, phase: MouldingPhase, until: Until, { from, until: to }: Stretch, traces: Trace[]): Reading[] {
  const own = readingsOf({ ...until, asset: run.asset.id }, traces, { from, to })
  const sensor = backupOf(phase, until)
  if (sensor === undefined) return own
  const silent_from = (own.at(-1)?.ts ?? from) + maxGapOf(run, until.sensor) * SECOND_MS
  return [...own, ...readingsOf({ ...until, sensor, asset: run.asset.id }, traces, { from: silent_from + 1, to })]
}

export function cooledIn(run: Run, recipe: MouldingRecipe, traces: Trace[]): Map<string, Landmark> {
  const cooled = new Map<string, Landmark>()
  for (const phase of recipe.phases) {
    const { until } = phase
    const stretch = until && stretchOf(run, recipe, [phase])
    if (!until || !stretch) continue
    const readings = heard(run, phase, until, stretch, traces)
    // Where any sensor counts, the warmest must be cool too, which the rebound from one to the next shows.
    const index = readings.findIndex(
      ({ value }, at) => !isAbove(value, until.below_c) && !isAbove(readings[at + 1]?.value ?? value, until.below_c + REBOUND_C),
    )
    const reading = readings[index]
    cooled.set(phase.name, { value: reading?.ts, settled_at: (reading && readings[index + 1]?.ts) ?? stretch.until })
  }
  return cooled
}

/** A PLC ends the stage on its own reading, which may be newer than the last that it published. */
function wasAboutToCross(readings: Reading[], last: Reading, end: number, below_c: number): boolean {
  const earlier = readings.find(({ ts, sensor }) => sensor === last.sensor && ts >= last.ts - MINUTE_MS) ?? last
  const rate = earlier === last ? 0 : (last.value - earlier.value) / (last.ts - earlier.ts)
  return !isAbove(last.value + rate * (end - last.ts), below_c)
}

function checkCooled(run: Run, phase: MouldingPhase, until: Until, stretch: Stretch, traces: Trace[]): Check {
  const what = stageTitle(phase)
  const goal = `the ${pointName(until)} was down to ${until.below_c} °C`
  const cooled_at = run.cooled?.get(phase.name)?.value
  if (stretch.state === 'open') return pending(`${what} is under way`)
  if (stretch.state !== 'ended') return unknown(`${what} has no recorded end`)
  if (cooled_at !== undefined) return pass(`${what} went on until ${goal}, which took ${spoken(cooled_at - stretch.from)}`)
  const readings = heard(run, phase, until, stretch, traces)
  const last = readings.at(-1)
  if (!last || stretch.until - last.ts > maxGapOf(run, until.sensor) * SECOND_MS)
    return unknown(`No reading shows that ${goal} when ${what.toLowerCase()} ended`)
  const figures = { value: last.value, limit: until.below_c, unit: '°C', sensor: last.sensor, at: last.ts }
  const read = `${what} ended with the ${pointName(last)} at ${round(last.value, 2)} °C`
  return wasAboutToCross(readings, last, stretch.until, until.below_c)
    ? { ...warn(`${read}, falling fast enough to reach ${until.below_c} °C between that reading and the end`), ...figures }
    : { ...fail(`${read}, above ${until.below_c} °C`), ...figures }
}

export function planUntil(run: Run, recipe: MouldingRecipe, phase: MouldingPhase, until: Until): Plan {
  const stretch = stretchOf(run, recipe, [phase])
  if (!stretch) return { checks: [awaited(run, `${stageTitle(phase)} has not started`)] }
  const { quantity, sensor, below_c } = until
  const span = { asset: run.asset.id, from: stretch.from, to: Math.min(stretch.until, run.ended_at ?? stretch.until) }
  const { value, settled_at = span.to } = run.cooled?.get(phase.name) ?? {}
  const backup = backupOf(phase, until)
  const cue = { ...span, quantity, to: settled_at, at_most: value === undefined ? below_c : undefined }
  return {
    studies: [{ ...span, quantities: [quantity], judge: (traces) => [checkCooled(run, phase, until, stretch, traces)] }],
    cues: [sensor, ...(backup === undefined ? [] : [backup])].map((one) => ({ ...cue, sensor: one })),
  }
}
