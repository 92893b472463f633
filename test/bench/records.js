// npm run bench:records -- [--vessels N] [--readings N]: how fast records come from a full store, and whether they delay alarms.
import { parseArgs } from 'node:util'
import { seeded } from '../../dist/simulators/random.js'
import { alarmDelays } from './alarm-delay.js'
import { printResults, timeEach } from './measure.js'
import { withService } from './served.js'
import { COMMON_LOT, lotOf, mouldOf, RECIPE, VESSELS_A_LOT, vesselId, yardFolder } from './yard-folder.js'

const { values } = parseArgs({ options: { vessels: { type: 'string', default: '10000' }, readings: { type: 'string', default: '0' } } })
const began = performance.now()
const { folder, vessels, readings } = yardFolder({ vessels: Number(values.vessels), readings: Number(values.readings) })
console.log(
  `${vessels} simulated vessels and ${readings} readings, ready after ${Math.round((performance.now() - began) / 1000)} s in ${folder}`,
)

const { uniform } = seeded('records')
const anyIndex = () => Math.floor(uniform() * vessels)
const anyPdf = () => `/vessels/${vesselId(anyIndex())}/record.pdf`
const anyExport = () => `/vessels/${vesselId(anyIndex())}/export?format=xlsx`
const wholeList = () => '/exports/vessels?format=xlsx'

/** The first PDF comes before any other work of the worker thread, so it pays for starting it. */
const REQUESTS = [
  { name: 'Vessel page data', count: 200, target_ms: 100, path: () => `/vessels/${vesselId(anyIndex())}` },
  { name: 'Vessel list, first page', count: 50, path: () => '/vessels' },
  {
    name: `Trace of a lot in ${Math.min(vessels, VESSELS_A_LOT)} vessels`,
    count: 50,
    target_ms: 100,
    path: () => `/trace?lot=${lotOf(anyIndex())}`,
  },
  { name: 'Trace of a lot in every vessel, first page', count: 20, target_ms: 100, path: () => `/trace?lot=${COMMON_LOT}` },
  { name: 'PDF, cold', count: 1, target_ms: 2000, path: anyPdf },
  { name: 'PDF, warm', count: 20, target_ms: 2000, path: anyPdf },
  { name: 'Yield and failed rules, every run', count: 5, path: () => '/statistics' },
  {
    name: 'Control charts, a quarter of the runs',
    count: 5,
    path: () => `/statistics/group?recipe=${RECIPE}&revision=1&mould=${mouldOf(0)}`,
  },
]

/** One client for each kind of document asks again as soon as it has one. If one fails, there is no result. */
async function delaysUnderLoad(service, count) {
  let measuring = true
  const clients = [anyPdf, anyExport, wholeList].map(async (path) => {
    while (measuring) await service.get(path())
  })
  const delays = alarmDelays(service, count).finally(() => {
    measuring = false
  })
  await Promise.allSettled([delays, ...clients])
  await Promise.all(clients)
  return delays
}

const attempt = (measuring) =>
  measuring.then(
    (times_ms) => ({ times_ms }),
    ({ message }) => ({ error: message }),
  )

const results = await withService(folder, async (service) => {
  const rows = []
  for (const { count, path, ...row } of REQUESTS) rows.push({ ...row, ...(await attempt(timeEach(count, () => service.get(path())))) })
  rows.push({ name: 'Publish to alarm, idle', ...(await attempt(alarmDelays(service, 50))) })
  rows.push({ name: 'Publish to alarm, during PDFs and exports', ...(await attempt(delaysUnderLoad(service, 50))) })
  return rows
})
if (!printResults(results)) process.exitCode = 1
