// Time and memory of a climate log of 1.1 million rows, which is past one sheet, in each format. Run `npm run build:service` first.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Database } from '../../dist/services/store/database.js'
import { Readings } from '../../dist/services/store/readings.js'
import { Workers } from '../../dist/services/workers/workers.js'

const [ROWS, BATCH, START] = [1_100_000, 5000, Date.UTC(2026, 0)]
const megabytes = (bytes) => Math.round(bytes / 1e6)

const folder = mkdtempSync(join(tmpdir(), 'hullwatch-bench-'))
const db = new Database(folder)
const readings = new Readings(db)
for (let first = 0; first < ROWS; first += BATCH) {
  const reading = (row, quantity, mean) => ({
    asset: 'hall',
    sensor: 'main',
    quantity,
    ts: START + row * 10_000,
    value: mean + (row % 97) / 10,
  })
  const rows = Array.from({ length: BATCH }, (_, index) => first + index)
  readings.append(
    rows.flatMap((row) => [reading(row, 'air_temp_c', 20), reading(row, 'rh_pct', 55)]),
    Date.now(),
  )
}

const subject = { of: 'climate', asset: { id: 'hall', kind: 'lamination_zone' }, window: { from: 0, to: START + ROWS * 10_000 } }
for (const format of ['csv', 'json', 'xlsx']) {
  const workers = new Workers(folder)
  const [started, cpu, before] = [performance.now(), process.cpuUsage(), process.memoryUsage.rss()]
  let [bytes, peak] = [0, before]
  for await (const piece of await workers.stream('records/exports/task', { subject, format, asked: {} })) {
    bytes += piece.length
    peak = Math.max(peak, process.memoryUsage.rss())
  }
  const { user, system } = process.cpuUsage(cpu)
  const seconds = `${((performance.now() - started) / 1000).toFixed(1)} s (${((user + system) / 1e6).toFixed(1)} s of CPU)`
  console.log(`${format}: ${megabytes(bytes)} MB in ${seconds}, memory up by ${megabytes(peak - before)} MB`)
  await workers.close()
}
db.close()
rmSync(folder, { recursive: true })
