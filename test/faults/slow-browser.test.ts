import { expect, it } from 'vitest'
import { until } from '../support/processes.ts'
import { startChildService } from '../support/service.ts'
import { range } from './support.ts'

/** Each change to the yard sends every browser a snapshot, and this yard's is large. */
const STORES = range(0, 1500).map((number) => ({ id: `store-${number}`, kind: 'store', name: 'Store '.padEnd(100, 'x') }))
const CHANGES = 90

it('a browser that stops reading is cut off long before its packets could fill memory, and holds up nobody', async () => {
  const service = await startChildService({}, { NODE_OPTIONS: '--max-old-space-size=200' })
  await service.json('/apply', { assets: STORES })
  const [stuck, reading] = [service.connect({ auth: { token: service.token.admin }, reconnection: false }), service.connect()]
  await until(() => stuck.got('snapshot').length > 0 && reading.got('snapshot').length > 0)
  const { ws } = stuck.socket.io.engine.transport
  ws.pause()

  for (const number of range(0, CHANGES)) {
    await service.json('/apply', { assets: [{ id: 'oven', kind: 'moulder', name: `Oven ${number}` }] })
    await service.publish('store-0', 'readings', { air_temp_c: 14 })
  }
  await service.publish('store-0', 'readings', { air_temp_c: 30 })
  await until(() => reading.got('alarm').some(({ rule }) => rule === 'store.temp'))
  expect(reading.got('snapshot')).toHaveLength(CHANGES + 1)

  ws.resume()
  await until(() => stuck.socket.disconnected || stuck.got('alarm').length > 0)
  expect(stuck.socket.disconnected).toBe(true)
  expect(stuck.got('snapshot').length).toBeLessThan(CHANGES)
})
