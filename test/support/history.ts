// A small simulated history with a little of everything, and the answers that a service gives about it.
import { lamination } from './lamination.ts'
import type { TestService } from './service.ts'
import { welding } from './welding.ts'
import { moulding, START } from './yard.ts'

export const USER = { name: 'QA lead', role: 'qa', password: 'a throwaway test password' } as const

export async function makeHistory(service: TestService) {
  for (const run of [moulding({ vessel: 'D-1', powder: [27] }), lamination(), welding()]) {
    await service.json('/apply', run.yard)
    for (const { topic, payload } of run.batches()) await service.publish(topic.split('/')[2], topic.split('/')[3], payload)
  }
  await service.json('/runs/R-1')
  await service.publish('oven-a', 'readings', { ts: START + 305_000, sensor: 'keel', mould_temp_c: 161 })
  await service.json('/runs/R-1')
  await service.users.create(USER, 'admin')
  const hull = '/vessels/D-1'
  await service.request(`${hull}/attachments?filename=survey.txt`, { method: 'POST', body: 'Simulated survey' })
  await service.json(`${hull}/inspections`, { kind: 'marking', passed: true, material_plate: true })
  await service.json(`${hull}/inspections`, { kind: 'visual', passed: true })
  await service.json(`${hull}/dispositions`, { kind: 'concession', reason: 'Thickness is sufficient', approval_reference: 'CON-4' })
  await service.json(`${hull}/release`, {})
}

/** By path. */
export async function answersOf(service: TestService) {
  const paths = [
    '/runs/R-1',
    '/runs/L-1',
    '/runs/S-1',
    '/vessels/D-1',
    '/vessels/D-1/attachments',
    '/alarms?asset=oven-a',
    `/series?asset=oven-a&sensor=keel&quantity=mould_temp_c&from=${START}&to=${START + 400_000}`,
  ]
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await service.json(path)])))
}
