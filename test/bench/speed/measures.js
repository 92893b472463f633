// One function for each figure. Each gives rows of { name, value, unit, most?, least? }; `scale` shrinks every size.
import { once } from 'node:events'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { io } from 'socket.io-client'
import { alarmDelays } from '../alarm-delay.js'
import { loggerFile } from '../logger-file.js'
import { percentile, timeEach } from '../measure.js'
import { cpuSeconds, residentMb } from '../usage.js'
import { OVENS, vesselId, yardFolder } from '../yard-folder.js'
import { processes, withHullwatch, withServers } from './rig.js'
import { installNodeRed, startBareSubscriber, startNodeRed } from './rivals.js'
import { moulderId, PROBES, streamOn } from './stream.js'

const SERIES = 2000
const PATIENCE_MS = 300_000
const smallFolder = () => yardFolder({ vessels: 4 })

/** Polls slowly, since asking costs the contender and InfluxDB some CPU too. */
async function reaches(count, probe) {
  for (const deadline = Date.now() + PATIENCE_MS; (await probe()) < count; await sleep(250)) {
    if (Date.now() > deadline) throw new Error(`Only ${await probe()} of ${count} arrived`)
  }
}

const hullwatch = (options, work) =>
  withServers((servers) => withHullwatch(servers, { folder: smallFolder().folder, ...options }, (service) => work(service, servers)))

/** Microseconds of CPU for each message until the last is delivered: in a flood, and at 5,000 a second. */
async function costOf({ pid, delivered }, device, scale) {
  const stream = streamOn(device, { series: SERIES * scale })
  const before = await delivered()
  async function timed(count, send) {
    const from = cpuSeconds(pid)
    await send(count)
    await reaches(before + stream.readings, delivered)
    return ((cpuSeconds(pid) - from) * 1e6) / count
  }
  await timed(20_000, stream.flood)
  return [await timed(100_000 * scale, stream.flood), await timed(50_000 * scale, (count) => stream.pace(5000, (sent) => sent >= count))]
}

export async function cpu(scale) {
  installNodeRed()
  const rival = (start) => withServers(async (servers) => costOf(await start(servers), servers.device, scale))
  const [bare, nodeRed] = [await rival(startBareSubscriber), await rival(startNodeRed)]
  const ours = await hullwatch({ series: SERIES * scale }, async ({ pid, backlog }, { device, inInflux }) => {
    await processes.until(async () => (await backlog()) === 0)
    return costOf({ pid, delivered: inInflux }, device, scale)
  })
  return ['in a flood', 'at 5,000 msg/s'].flatMap((how, at) => [
    { name: `CPU a message ${how}: bare MQTT.js`, value: bare[at], unit: 'µs' },
    { name: `CPU a message ${how}: Node-RED`, value: nodeRed[at], unit: 'µs' },
    { name: `CPU a message ${how}: Hullwatch`, value: ours[at], unit: 'µs' },
    { name: `Hullwatch over Node-RED, ${how}`, value: ours[at] / nodeRed[at], unit: '×', most: 0.75 },
  ])
}

/** Each client watches ten moulders. */
function connectClients({ url, token }, count, moulders) {
  const connect = async (_, client) => {
    const socket = io(url, { auth: { token: token.admin }, transports: ['websocket'], forceNew: true })
    await once(socket, 'snapshot')
    await socket.emitWithAck(
      'watch',
      Array.from({ length: 10 }, (_, index) => moulderId((client * 10 + index) % moulders)),
    )
    return socket
  }
  return Promise.all(Array.from({ length: count }, connect))
}

/** Repeats each job until `measuring` ends. A job that fails spoils the measurement. */
async function during(measuring, jobs) {
  let done = false
  const result = measuring.finally(() => (done = true))
  const repeat = async (job) => {
    for (let round = 0; !done; round++) await job(round)
  }
  return (await Promise.all([result, ...jobs.map(repeat)]))[0]
}

export const latency = (scale) =>
  hullwatch({ series: SERIES * scale }, async (service, { device }) => {
    await service.post('/apply', JSON.stringify({ assets: [{ id: 'hall', kind: 'lamination_zone' }] }))
    const file = loggerFile(525_600 * scale)
    const clients = await connectClients(service, 50 * scale, (SERIES * scale) / PROBES)
    let done = false
    const rate = streamOn(device, { series: SERIES * scale }).pace(5000 * scale, () => done)
    await sleep(3000)
    const alarms = scale < 1 ? 100 : 200
    const quiet = await alarmDelays(service, alarms)
    const busy = await during(alarmDelays(service, alarms), [
      () => service.get(`/vessels/${vesselId(0)}/record.pdf`),
      () => service.get('/assets/hall/climate-log?format=xlsx&from=2024-01-01&to=2024-01-07'),
      (round) => service.post(`/assets/hall/imports?sensor=logger-${round}`, file),
    ])
    done = true
    for (const socket of clients) socket.close()
    return [
      { name: 'Rate kept while alarms were timed', value: await rate, unit: 'msg/s' },
      { name: 'Publish to alarm, median', value: percentile(quiet, 50), unit: 'ms' },
      { name: 'Publish to alarm, p99', value: percentile(quiet, 99), unit: 'ms', most: 50 },
      { name: 'The same during PDFs, exports and imports, p99', value: percentile(busy, 99), unit: 'ms', most: 150 },
    ]
  })

/** Readings a second from the first publish until all are on disk, with at most a second's worth waiting in the broker. */
async function rateOf(stream, count, isThrough) {
  const [began, first] = [performance.now(), stream.readings]
  while (stream.readings - first < count) {
    await stream.flood(500)
    await processes.until(() => isThrough(stream.readings - 150_000), PATIENCE_MS)
  }
  await processes.until(() => isThrough(stream.readings), PATIENCE_MS)
  return ((stream.readings - first) * 1000) / (performance.now() - began)
}

const bytesIn = (folder) => readdirSync(folder).reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0)

export const throughput = (scale) =>
  hullwatch({ series: SERIES * scale }, async ({ stored, backlog, data }, { device, inInflux }) => {
    const [empty, began] = [bytesIn(data), performance.now()]
    const stream = streamOn(device, { series: SERIES * scale, batch: 100 })
    const value = await rateOf(stream, 3_000_000 * scale, async (count) => (await stored()) >= count)
    await processes.until(async () => (await backlog()) === 0, PATIENCE_MS)
    const through = (stream.readings * 1000) / (performance.now() - began)
    await reaches(stream.readings, inInflux)
    return [
      { name: 'Batches of 100, stored and judged', value, unit: 'readings/s', least: 100_000 },
      { name: 'The same, until InfluxDB has them all', value: through, unit: 'readings/s', least: 100_000 },
      {
        name: 'Local disk, with the journal and the write-ahead log',
        value: (bytesIn(data) - empty) / stream.readings,
        unit: 'bytes a reading',
        most: 40,
      },
    ]
  })

export const memory = (scale) =>
  hullwatch({ series: SERIES * scale }, async ({ pid, stored }, { device }) => {
    const [series, samples] = [SERIES * scale, []]
    const timer = setInterval(() => samples.push(residentMb(pid)), 1000)
    const stream = streamOn(device, { series })
    await stream.pace(series, (sent) => sent >= series * 600 * scale)
    clearInterval(timer)
    await reaches(stream.readings, stored)
    const medianOf = (from, to) => percentile(samples.slice(samples.length * from, samples.length * to), 50)
    return [
      { name: 'Memory at 1 Hz a series, highest', value: Math.max(...samples), unit: 'MB', most: 250 },
      { name: 'Memory, median of the second quarter', value: medianOf(0.25, 0.5), unit: 'MB' },
      { name: 'Memory, last quarter over third', value: medianOf(0.75, 1) / medianOf(0.5, 0.75), unit: '×', most: 1.05 },
    ]
  })

/** With no InfluxDB, which would otherwise be sent the whole history while we measure. */
function onFolder(folder, scale, more) {
  return withServers((servers) =>
    withHullwatch({ mosquitto: servers.mosquitto, device: servers.device }, { folder, series: SERIES * scale }, async (service) => {
      const rows = await more?.(service)
      const stream = streamOn(servers.device, { series: SERIES * scale, batch: 100 })
      const isThrough = async (count) => (await service.stored()) >= count
      await rateOf(stream, 200_000, isThrough)
      return { rows, rate: await rateOf(stream, 2_000_000 * scale, isThrough) }
    }),
  )
}

export async function large(scale) {
  const { folder, vessels, readings } = yardFolder({ vessels: 10_000 * scale, readings: 50_000_000 * scale })
  const empty = await onFolder(smallFolder().folder, scale)
  const full = await onFolder(folder, scale, async ({ get, ready_s }) => {
    const ranges = ['', '&from=2025-01-06&to=2025-01-06', '&from=2025-01-06&to=2025-01-20', '&from=2025-01-06&to=2025-04-01']
    const charts = await timeEach(16, (i) => get(`/series?asset=${OVENS[i >> 2]}&sensor=keel&quantity=mould_temp_c${ranges[i % 4]}`))
    return [
      { name: 'Large store: readings', value: readings, unit: '' },
      { name: 'Large store: vessels', value: vessels, unit: '' },
      { name: 'Large store: ready', value: ready_s, unit: 's', most: 3 },
      { name: 'Large store: slowest chart, a day to all time', value: Math.max(...charts), unit: 'ms', most: 300 },
    ]
  })
  return [...full.rows, { name: 'Large store: ingest over that of an empty store', value: full.rate / empty.rate, unit: '×', least: 0.8 }]
}
