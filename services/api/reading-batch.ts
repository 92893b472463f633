import type { Reading } from '../../rules/reading.ts'

export const MAX_BATCH_EACH_SERIES = 250

/** Readings that wait for the next push. Of a flood, such as a logger's backlog, only each series' newest are kept. */
export class ReadingBatch {
  readonly #assets = new Map<string, Map<string, Reading[]>>()

  add(reading: Reading): void {
    const series = this.#assets.get(reading.asset) ?? new Map<string, Reading[]>()
    const key = `${reading.quantity} ${reading.sensor}`
    const waiting = series.get(key) ?? []
    waiting.push(reading)
    this.#assets.set(reading.asset, series.set(key, waiting.length < 2 * MAX_BATCH_EACH_SERIES ? waiting : newest(waiting)))
  }

  /** Empties the batch. Each series comes in order of time. */
  take(): Map<string, Reading[]> {
    const taken = new Map([...this.#assets].map(([asset, series]) => [asset, [...series.values()].flatMap(newest)]))
    this.#assets.clear()
    return taken
  }
}

const newest = (readings: Reading[]): Reading[] => readings.sort((a, b) => a.ts - b.ts).slice(-MAX_BATCH_EACH_SERIES)
