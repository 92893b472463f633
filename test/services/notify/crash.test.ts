import { expect, test } from 'vitest'
import { until } from '../../support/processes.ts'
import { startChildService } from '../../support/service.ts'
import { YARD } from '../../support/yard.ts'
import { startHookServer } from './servers.ts'

test('ingest goes on beside a stalled server, and a kill loses no notification', { timeout: 90_000 }, async () => {
  const [service, hook] = [await startChildService(), await startHookServer(0)]
  await service.json('/apply', YARD)
  await service.json('/notifications/channels', { ...hook.channel, min_priority: 'low' })
  await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 21, rh_pct: 85 })
  await until(() => hook.calls.length > 0)
  await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 5, rh_pct: 85 })
  const { items } = await service.json('/alarms')
  await service.kill()
  expect(items.length).toBeGreaterThan(hook.calls[0].alarms.length)

  hook.status = 204
  await service.start()
  const told = () => hook.calls.slice(1).flatMap(({ alarms }) => alarms.map(({ id }) => id))
  await until(() => items.every(({ id }) => told().includes(id)))
  expect(hook.calls[1].id).toBe(hook.calls[0].id)
})
