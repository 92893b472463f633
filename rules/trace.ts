import type { Reading, Trace, Window } from './reading.ts'
import type { Coverage } from './rule.ts'

/** The index of the first time that is `ts` or later. */
export function firstFrom(times: ArrayLike<number>, ts: number): number {
  let [low, high] = [0, times.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if ((times[middle] as number) < ts) low = middle + 1
    else high = middle
  }
  return low
}

export function eachReading({ ts, values }: Trace, { from, to }: Window, visit: (ts: number, value: number) => void): void {
  for (let i = firstFrom(ts, from); i < ts.length && (ts[i] as number) <= to; i++) visit(ts[i] as number, values[i] as number)
}

export function isAbout(
  wanted: Pick<Coverage, 'asset' | 'quantity' | 'sensor'>,
  series: { asset: string; quantity: string; sensor: string },
): boolean {
  return (
    wanted.quantity === series.quantity && wanted.asset === series.asset && (wanted.sensor === undefined || wanted.sensor === series.sensor)
  )
}

export function clipped(trace: Trace, { from, to }: Window): Trace {
  const [start, end] = [firstFrom(trace.ts, from), firstFrom(trace.ts, to + 1)]
  const part = (all: ArrayLike<number>): Float64Array => (all instanceof Float64Array ? all : Float64Array.from(all)).subarray(start, end)
  return { ...trace, ts: part(trace.ts), values: part(trace.values) }
}

/** The trace with only the readings that `wanted` picks. */
export function keeping(trace: Trace, wanted: (ts: number, index: number) => boolean): Trace {
  const ts: number[] = []
  const values: number[] = []
  for (let i = 0; i < trace.ts.length; i++) {
    if (!wanted(trace.ts[i] as number, i)) continue
    ts.push(trace.ts[i] as number)
    values.push(trace.values[i] as number)
  }
  return { ...trace, ts, values }
}

/** The readings in a window, oldest first, from all the traces that are about a point. */
export function readingsOf(wanted: Pick<Coverage, 'asset' | 'quantity' | 'sensor'>, traces: Trace[], window: Window): Reading[] {
  const readings: Reading[] = []
  for (const trace of traces.filter((one) => isAbout(wanted, one))) {
    const { asset, sensor, quantity } = trace
    eachReading(trace, window, (ts, value) => readings.push({ asset, sensor, quantity, ts, value }))
  }
  return readings.sort((a, b) => a.ts - b.ts)
}
