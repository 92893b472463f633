// Real Mosquitto and InfluxDB on loopback ports, and the service between them with a floor of open runs.
import { fileURLToPath } from 'node:url'
import mqtt from 'mqtt'
import { runnerImport } from 'vite'
import { withService } from '../served.js'
import { COMMON_LOT } from '../yard-folder.js'
import { moulderId, PROBES, SET_POINT_C } from './stream.js'

export const { module: processes } = await runnerImport(fileURLToPath(new URL('../../support/processes.ts', import.meta.url)))
export const DATABASE = 'bench'

/** Fresh servers for each measurement, so that none pays for the one before. */
export async function withServers(work) {
  const [mosquitto, influxd] = await Promise.all([processes.startMosquitto({ config: 'set_tcp_nodelay true' }), processes.startInfluxd()])
  const ask = async (q) => (await fetch(`${influxd.url}/query?${new URLSearchParams({ db: DATABASE, q })}`, { method: 'POST' })).json()
  await ask(`CREATE DATABASE ${DATABASE}`)
  const device = await mqtt.connectAsync(mosquitto.url)
  device.stream.setNoDelay(true)
  const inInflux = async () => (await ask('SELECT count(mould_temp_c) FROM reading')).results[0].series?.[0].values[0][1] ?? 0
  try {
    return await work({ mosquitto, influxd, device, inInflux })
  } finally {
    await device.endAsync(true)
    await processes.cleanUp()
  }
}

/** Every moulder is in a day-long cycle, so that each reading is held against a band and watched for a trend. */
async function openFloor(service, device, series) {
  const ids = Array.from({ length: series / PROBES }, (_, index) => moulderId(index))
  const phases = ['sintering', 'cooling'].map((name) => ({ name, duration_s: 86_400, temperatures: [{ curve: [[0, SET_POINT_C]] }] }))
  const recipe = {
    id: 'bench-steady',
    process: 'rotomoulding',
    approval: { reference: 'SIM-2', date: '2024-12-02' },
    powder_kg: 28,
    phases,
  }
  await service.post('/apply', JSON.stringify({ assets: ids.map((id) => ({ id, kind: 'moulder' })), recipes: [recipe] }))
  for (const run of ids) {
    const events = [
      { type: 'run.started', vessel: run, recipe: recipe.id, lots: [COMMON_LOT], mould: run },
      { type: 'powder.weighed', powder_kg: 28 },
      { type: 'phase.started', phase: 'sintering' },
    ]
    await device.publishAsync(`hullwatch/main/${run}/events`, JSON.stringify(events.map((event) => ({ ...event, run, ts: Date.now() }))), {
      qos: 1,
    })
  }
  await processes.until(async () => JSON.parse(await service.get('/runs?open=true&limit=1000')).items.length === ids.length)
}

/** Hullwatch with rules, durability and, if `servers` has one, InfluxDB all on. */
export function withHullwatch(servers, { folder, series }, work) {
  const flags = [
    '--mqtt-url',
    servers.mosquitto.url,
    ...(servers.influxd ? ['--influx-url', servers.influxd.url, '--influx-bucket', DATABASE] : []),
  ]
  async function serve(service) {
    const metric = async (name) => {
      const response = await fetch(`${service.url}/metrics`, { headers: { authorization: `Bearer ${service.token.admin}` } })
      return Number(new RegExp(`^hullwatch_${name}\\S* (.+)$`, 'm').exec(await response.text())[1])
    }
    await openFloor(service, servers.device, series)
    return work({ ...service, stored: () => metric('readings_total'), backlog: () => metric('influx_backlog') })
  }
  return withService(folder, serve, flags)
}
