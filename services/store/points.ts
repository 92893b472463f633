/** Readings of one series, ordered by time and then by value. */
export interface Points {
  ts: ArrayLike<number>
  values: ArrayLike<number>
}

export interface PackedPoints extends Points {
  ts: Float64Array
  values: Float64Array
}

/** For an index that the caller has already kept within bounds. */
export const at = (numbers: ArrayLike<number>, index: number): number => numbers[index] as number

/** The first index of `length` at which `isBefore` stops holding. */
function search(length: number, isBefore: (index: number) => boolean): number {
  let [low, high] = [0, length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isBefore(middle)) low = middle + 1
    else high = middle
  }
  return low
}

export const firstFrom = ({ ts }: Points, time: number): number => search(ts.length, (index) => at(ts, index) < time)
export const firstAfter = ({ ts }: Points, time: number): number => search(ts.length, (index) => at(ts, index) <= time)

export function includes({ ts, values }: Points, time: number, value: number): boolean {
  const found = search(ts.length, (index) => (at(ts, index) - time || at(values, index) - value) < 0)
  return ts[found] === time && values[found] === value
}

export const slice = ({ ts, values }: PackedPoints, start: number, end?: number): PackedPoints => ({
  ts: ts.subarray(start, end),
  values: values.subarray(start, end),
})

export const within = (points: PackedPoints, from: number, to: number): PackedPoints =>
  slice(points, firstFrom(points, from), firstAfter(points, to))

const allocate = (length: number): PackedPoints => ({ ts: new Float64Array(length), values: new Float64Array(length) })

/** Each part must come wholly after the one before. */
export function concat(parts: Points[]): PackedPoints {
  const whole = allocate(parts.reduce((length, { ts }) => length + ts.length, 0))
  let offset = 0
  for (const { ts, values } of parts) {
    whole.ts.set(ts, offset)
    whole.values.set(values, offset)
    offset += ts.length
  }
  return whole
}

export function merge(a: Points, b: Points): PackedPoints {
  if (a.ts.length === 0 || b.ts.length === 0 || at(a.ts, a.ts.length - 1) < at(b.ts, 0)) return concat([a, b])
  const merged = allocate(a.ts.length + b.ts.length)
  for (let [i, j] = [0, 0]; i + j < merged.ts.length; ) {
    const fromA = j === b.ts.length || (i < a.ts.length && (at(a.ts, i) - at(b.ts, j) || at(a.values, i) - at(b.values, j)) < 0)
    merged.ts[i + j] = fromA ? at(a.ts, i) : at(b.ts, j)
    merged.values[i + j] = fromA ? at(a.values, i) : at(b.values, j)
    if (fromA) i++
    else j++
  }
  return merged
}

export const toBlob = (numbers: Float64Array): Buffer => Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength)

export function fromBlob(blob: Buffer): Float64Array {
  const aligned = blob.byteOffset % Float64Array.BYTES_PER_ELEMENT === 0 ? blob : new Uint8Array(blob)
  return new Float64Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / Float64Array.BYTES_PER_ELEMENT)
}
