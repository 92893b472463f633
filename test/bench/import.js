// Imports a simulated year of one-minute readings into the built service, while alarms are tripped over MQTT. It needs Linux's /proc.
import { alarmDelays } from './alarm-delay.js'
import { loggerFile } from './logger-file.js'
import { printResults } from './measure.js'
import { withService } from './served.js'
import { cpuSeconds, peakMb } from './usage.js'
import { yardFolder } from './yard-folder.js'

const ROWS = 365 * 24 * 60
const [TARGET_S, TARGET_MB, ALARM_TARGET_MS] = [15, 300, 250]

async function measure(service) {
  await service.post('/apply', JSON.stringify({ assets: [{ id: 'hall', kind: 'lamination_zone' }] }))
  const file = loggerFile(ROWS)
  const idle_ms = await alarmDelays(service, 10)
  const [from, cpuBefore] = [performance.now(), cpuSeconds(service.pid)]
  let took_s
  const importing = service.post('/assets/hall/imports', file).finally(() => {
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
