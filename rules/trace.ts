import type { Trace, Window } from './reading.ts'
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
