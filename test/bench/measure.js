// What the benchmarks share: timing, percentiles and the table of results.
import { availableParallelism, cpus, loadavg } from 'node:os'

/** By nearest rank, so it is always a value that was measured. */
export const percentile = (values, pct) => values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((pct * values.length) / 100) - 1)]

/** Milliseconds for each of `count` calls, one after another. */
export async function timeEach(count, work) {
  const times_ms = []
  for (let i = 0; i < count; i++) {
    const from = performance.now()
    await work(i)
    times_ms.push(performance.now() - from)
  }
  return times_ms
}

/** Prints `{ name, times_ms, target_ms?, error? }` rows as Markdown. False if one failed, or missed its target at the 95th percentile. */
export function printResults(results) {
  const isMet = ({ times_ms, target_ms = Number.POSITIVE_INFINITY, error }) => !error && percentile(times_ms, 95) < target_ms
  const cells = (result) => {
    const { name, times_ms, target_ms, error } = result
    if (error) return [name, 0, '', '', '', `FAILED: ${error}`]
    const target = target_ms ? `${target_ms} ms: ${isMet(result) ? 'met' : 'MISSED'}` : ''
    return [name, times_ms.length, ...[50, 95, 100].map((pct) => percentile(times_ms, pct).toFixed(1)), target]
  }
  const head = ['Measure', 'Samples', 'Median, ms', 'p95, ms', 'Slowest, ms', 'Target']
  console.log(`\nNode ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}\n`)
  for (const row of [head, head.map(() => '---'), ...results.map(cells)]) console.log(`| ${row.join(' | ')} |`)
  return results.every(isMet)
}
