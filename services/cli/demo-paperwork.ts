import type { Demo } from '../../simulators/demo/calendar.ts'
import type { Service } from '../service.ts'

export async function doPaperwork({ core }: Service, _demo: Demo): Promise<void> {
  for (const { id } of core.runs.list({ limit: 1000 }).items) core.runs.get(id)
  for (const { id } of core.alarms.open()) core.alarms.ack(id, 'Supervisor (simulated)', 'Seen')
}
