import { bearsOn, type Exclusion, inForce } from './exclusion.ts'
import { glitchesIn } from './glitches.ts'
import type { Reading, Trace } from './reading.ts'
import { keeping } from './trace.ts'

export interface Screened {
  /** What is left to judge. A trace with nothing left is dropped. */
  traces: Trace[]
  /** In time order. */
  glitches: Reading[]
}

export function withoutExcluded(traces: Trace[], exclusions?: Exclusion[]): Trace[] {
  return traces.flatMap((trace) => {
    const own = inForce(exclusions).filter((exclusion) => bearsOn(exclusion, trace))
    if (own.length === 0) return trace
    const left = keeping(trace, (ts) => !own.some(({ from, to }) => from <= ts && ts <= to))
    return left.ts.length > 0 ? left : []
  })
}

/** Sets aside what is the instrument's fault: the stretches that QA has excluded, and lone readings that physics rules out. */
export function screen(given: Trace[], exclusions?: Exclusion[]): Screened {
  const glitches: Reading[] = []
  const traces = withoutExcluded(given, exclusions).map((trace) => {
    const { ts, values, ...series } = trace
    const found = new Set(glitchesIn(trace))
    for (const index of found) glitches.push({ ...series, ts: ts[index] as number, value: values[index] as number })
    return found.size === 0 ? trace : keeping(trace, (_ts, index) => !found.has(index))
  })
  return { traces, glitches: glitches.sort((a, b) => a.ts - b.ts) }
}
