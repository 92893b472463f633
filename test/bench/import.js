// Imports a simulated year of one-minute readings into the built service, while alarms are tripped over MQTT. It needs Linux's /proc.
import { readFileSync } from 'node:fs'
import { alarmDelays } from './alarm-delay.js'
import { printResults } from './measure.js'
import { withService } from './served.js'
import { yardFolder } from './yard-folder.js'

const ROWS = 365 * 24 * 60
const [TARGET_S, TARGET_MB, ALARM_TARGET_MS] = [15, 300, 250]
const TICKS_A_SECOND = 100

/** The hall dips under 18 °C every night, so the import has late alarms to deal with. */
function yearOfReadings() {
  const lines = Array.from({ length: ROWS }, (_, minute) => {
    const time = new Date(Date.UTC(2024, 0, 1, 0, minute)).toISOString().slice(0, 19).replace('T', ' ')
    const swing = Math.sin((minute / 1440) * 2 * Math.PI)
    return `${time},${(21 + 3.5 * swing + (minute % 7) / 50).toFixed(2)},${(55 - 9 * swing).toFixed(1)}`
  })
  return Buffer.from(['Time,Temperature (°C),Relative Humidity (%)', ...lines].join('\r\n'))
}

const peakMb = (pid) => (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6

function cpuSeconds(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13)
  return (Number(user) + Number(system)) / TICKS_A_SECOND
}

async function post({ url, token }, path, body) {
  const response = await fetch(`${url}/api/v1${path}`, { method: 'POST', body, headers: { authorization: `Bearer ${token.admin}` } })
  if (!response.ok) throw new Error(`POST ${path} gave ${await response.text()}`)
  return response.json()
}

async function measure(service) {
  await post(service, '/apply', JSON.stringify({ assets: [{ id: 'hall', kind: 'lamination_zone' }] }))
  const file = yearOfReadings()
  const idle_ms = await alarmDelays(service, 10)
  const [from, cpuBefore] = [performance.now(), cpuSeconds(service.pid)]
  let took_s
  const importing = post(service, '/assets/hall/imports', file).finally(() => {
    took_s = (performance.now() - from) / 1000
  })
  const busy_ms = []
  const tripping = async () => {
    while (took_s === undefined) busy_ms.push(...(await alarmDelays(service, 3)))
  }
  const [{ imported }] = await Promise.all([importing, tripping()])
  const [cpu_s, peak_mb] = [cpuSeconds(service.pid) - cpuBefore, peakMb(service.pid)]
  const { count } = JSON.parse(await service.get('/series?asset=hall&quantity=rh_pct'))
  if (imported !== ROWS || count !== ROWS) throw new Error(`Of ${ROWS} rows, ${imported} were imported and ${count} are stored`)

  const alarmsMet = printResults([
    { name: 'Publish to alarm, idle', times_ms: idle_ms },
    { name: 'Publish to alarm, during the import', times_ms: busy_ms, target_ms: ALARM_TARGET_MS },
  ])
  const against = (value, target, unit) => `${value.toFixed(1)} ${unit} (${target} ${unit}: ${value < target ? 'met' : 'MISSED'})`
  console.log(`\n${ROWS} rows, ${(file.length / 1e6).toFixed(1)} MB: ${against(took_s, TARGET_S, 's')}`)
  console.log(`The service used ${cpu_s.toFixed(1)} s of CPU, and at its peak ${against(peak_mb, TARGET_MB, 'MB')}`)
  return alarmsMet && took_s < TARGET_S && peak_mb < TARGET_MB
}

process.exitCode = (await withService(yardFolder({ vessels: 4 }).folder, measure)) ? 0 : 1
