import mqtt from 'mqtt'
import { expect, onTestFinished, test, vi } from 'vitest'
import { queueJob } from '../../../services/floor/jobs.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, YARD } from '../../support/yard.ts'
import { JOB, load, PLC, SCALE } from './plant.ts'

test('a cycle conforms from the tags of a JSON binding alone', async () => {
  const service = await startTestService()
  const values = [
    ...['keel', 'deck'].map((sensor) => ({ path: `${sensor}.mould_temp_c`, sensor, quantity: 'mould_temp_c', unit: 'c' })),
    ...['major_rpm', 'minor_rpm'].map((quantity) => ({ path: `drive.${quantity}`, sensor: 'drive', quantity })),
  ]
  await service.json('/apply', { ...YARD, bindings: [{ ...PLC, values, weighing: { ...SCALE.weighing, path: 'net' } }] })
  // The cycle is in the past by the time that it is sent, so its job must be older still.
  const start = Date.now() - 1_600_000
  const clock = vi.spyOn(Date, 'now').mockReturnValue(start - 60_000)
  queueJob(service.core, JOB, 'supervisor')
  clock.mockRestore()

  const scans = new Map(load(28.05).map((net, s) => [start + (s - 20) * 1000, { step: 0, net }]))
  for (const { ts, sensor, quantity, value } of moulding({ start }).readings) {
    const scan = scans.get(ts) ?? { step: ts < start + 600_000 ? 20 : ts < start + 780_000 ? 30 : 40, net: 0 }
    scans.set(ts, { ...scan, [sensor]: { ...scan[sensor], [quantity]: value } })
  }
  scans.set(start + 1_500_000, { step: 0, net: 0 })
  const plc = await mqtt.connectAsync(service.mqttUrl, { username: 'plc', password: service.token.device, reconnectPeriod: 0 })
  onTestFinished(() => plc.endAsync(true))
  const sendAll = () => Promise.all([...scans].map(([t, scan]) => plc.publishAsync(PLC.topic, JSON.stringify({ t, ...scan }), { qos: 1 })))
  await sendAll()
  await sendAll()

  const { items } = await service.json('/runs')
  expect(items).toMatchObject([{ vessel: 'H-1', verdict: 'conforming', revision: 1 }])
  const events = (await service.json(`/runs/${items[0].id}/events`)).items
  expect(events.map(({ event }) => event.powder_kg ?? event.phase ?? event.type)).toEqual([
    28.05,
    'run.started',
    'sintering',
    'after_sintering',
    'cooling',
    'run.ended',
  ])
  expect((await service.json('/rejects')).items).toEqual([])
})
