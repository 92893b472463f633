import { checkCoverage } from '../../coverage.ts'
import { flat } from '../../curve.ts'
import type { Trace } from '../../reading.ts'
import { type Band, type Check, defineRule } from '../../rule.ts'
import { lastInstant, maxGapOf, recipeOf } from '../../run.ts'
import { eachReading } from '../../trace.ts'
import { awaited, measured } from '../checks.ts'

/** A low peak fails only on a complete trace: the true peak may lie in a gap. */
function reachedPeak(band: Band, trace: Trace, low: number): Check[] {
  let peak = { at: band.from, value: Number.NEGATIVE_INFINITY }
  eachReading(trace, band, (at, value) => {
    if (value > peak.value) peak = { at, value }
  })
  const check = { ...measured('The peak internal air temperature', peak.value, '°C', { low }), sensor: trace.sensor, at: peak.at }
  const gaps = checkCoverage({ ...band, sensor: trace.sensor }, [trace], true)
  return check.status === 'fail' && gaps.length > 0 ? gaps : [check]
}

export const peakAir = defineRule({
  id: 'roto.peak_air',
  title: 'Peak internal air temperature',
  clause: 'Yard',
  processes: ['rotomoulding'],
  window: 'From the start of sintering to the end of the run, if the recipe gives peak_air_c',
  waivable: true,
  limits: {},
  requirement: () => "The peak internal air temperature lies in the recipe's window (yard)",
  interpretation:
    'A peak that is too high fails at once. One that is too low fails when the run ends, and is unknown if the trace has a gap.',
  priority: 'high',
  advice: 'Too hot degrades the polymer and too cool leaves bubbles. Hold the hull for an impact test, and check the oven.',
  plan(run) {
    const window = recipeOf(run, 'rotomoulding')?.peak_air_c
    if (!window) return undefined
    const [low, high] = window
    const limit = `${low}–${high} °C (yard)`
    const from = run.phases.find(({ phase }) => phase === 'sintering')?.ts
    if (from === undefined) return { limit, checks: [awaited(run, 'Sintering has not started')] }
    const span = { asset: run.asset.id, from, to: lastInstant(run) }
    const band: Band = { ...span, quantity: 'internal_air_temp_c', high: flat(high), max_gap_s: maxGapOf(run) }
    const judge = (traces: Trace[]): Check[] => {
      if (run.end?.type !== 'run.ended') return [awaited(run, 'The cycle has not been completed')]
      return traces.flatMap((trace) => reachedPeak(band, trace, low))
    }
    return { limit, bands: [band], studies: [{ ...span, quantities: [band.quantity], judge }] }
  },
})
