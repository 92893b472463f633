import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client'
import { ALARM_STATES } from '../../rules/alarm.ts'
import { type Context, whyNotReady } from './context.ts'

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE

const processMetrics = new Registry()
collectDefaultMetrics({ register: processMetrics })

/** Read off the service at each scrape, so that ingest pays nothing for them. */
export function metricsText(context: Context): Promise<string> {
  const { core, influx } = context
  const registry = new Registry()
  const named = (name: string, help: string) => ({ name: `hullwatch_${name}`, help, registers: [registry] })
  const gauge = (name: string, help: string, value: number): void => new Gauge(named(name, help)).set(value)

  for (const [name, count] of Object.entries<number>({ ...core.intake.counts })) {
    new Counter(named(`${name}_total`, `Count of ${name} since the service started`)).inc(count)
  }
  gauge('ready', '1 while messages are being accepted', whyNotReady(context) ? 0 : 1)
  gauge('open_runs', 'Runs under way', core.runs.open().length)
  const alarms = new Gauge({ ...named('open_alarms', 'Alarms that are active or not yet acknowledged'), labelNames: ['state'] })
  for (const state of ALARM_STATES) if (state !== 'cleared') alarms.set({ state }, 0)
  for (const { state, count } of core.alarms.table.countOpen()) alarms.set({ state }, count)
  if (influx) {
    const { backlog, problem, refused } = influx.status()
    gauge('influx_up', '1 while InfluxDB is taking writes', problem ? 0 : 1)
    gauge('influx_backlog', 'Points that are still to be sent to InfluxDB', backlog)
    gauge('influx_refused_points', 'Points that InfluxDB refused', refused)
  }
  return Registry.merge([registry, processMetrics]).metrics()
}
