import { expect, test } from 'vitest'
import { MAX_MESSAGE_BYTES } from '../../../ingest/message.ts'
import { preview, Trial } from '../../../services/connect/preview.ts'
import { MAX_REPLAYS_PER_CALL, replay } from '../../../services/connect/replay.ts'
import { unboundTopics } from '../../../services/connect/unbound.ts'
import { MAX_REJECT_BYTES, MAX_REJECTS } from '../../../services/store/rejects.ts'
import { openFloor } from '../../support/floor.ts'
import { START } from '../../support/yard.ts'

const TOPIC = 'tele/shed/SENSOR'
const SHED = { id: 'shed', kind: 'store' }
const BINDING = { id: 'shed', format: 'tasmota', topic: TOPIC, asset: 'shed' }
const TOKENS = [{ id: '1', name: 'plc' }]
const tasmota = (fahrenheit = 59) => JSON.stringify({ SHT3X: { Temperature: fahrenheit, Humidity: 58 }, TempUnit: 'F' })

function openShop() {
  const floor = openFloor()
  const stored = []
  floor.core.bus.on('readings', (readings) => stored.push(...readings))
  return {
    floor,
    stored,
    send: (topic, payload, more = {}) =>
      new Promise<void>((done) => {
        floor.core.intake.sink(
          { topic, payload: Buffer.from(payload), retained: false, received_at: Date.now(), actor: 'plc', ...more },
          done,
        )
        floor.core.intake.hurry()
      }),
    bind: (more = {}) => floor.core.apply({ assets: [SHED], bindings: [{ ...BINDING, ...more }] }, 'qa'),
    replay: (which = {}) => replay({ core: floor.core, tokens: TOKENS, by: 'QA lead' }, which),
    rejects: (filter = {}) => floor.core.rejects.list({ limit: 100, ...filter }).items,
    unbound: () => unboundTopics(floor.core, TOKENS, { limit: 100 }).items,
  }
}

test('unbound topics show their count, last payload and suggestion, and what each waits for', async () => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota(50))
  await shop.send('hullwatch/main/shed/readings', '{"air_temp_c":15}')
  await shop.send('radio/7', Buffer.from([0, 255, 16]))
  await shop.send(TOPIC, tasmota())
  expect(shop.unbound()).toMatchObject([
    { topic: TOPIC, count: 2, payload: tasmota(), needs: 'binding', token: 'plc', suggestion: { format: 'tasmota', topic: TOPIC } },
    { topic: 'radio/7', count: 1, payload: '00ff10', encoding: 'hex', suggestion: null },
    { needs: 'asset', asset: 'shed' },
  ])
  expect(shop.unbound()[0].suggestion.fields).toContainEqual(expect.objectContaining({ path: 'SHT3X.Temperature', value: '59' }))
  shop.bind()
  expect(shop.unbound().map(({ needs }) => needs)).toEqual(['replay', 'binding', 'replay'])
  await shop.replay()
  expect(shop.unbound().map(({ topic }) => topic)).toEqual(['radio/7'])
})

test('a preview reads the last message for an asset that does not exist yet, and stores nothing', async () => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota())
  const before = shop.floor.core.db.sql('SELECT total_changes()').get()
  const { readings, problems } = preview(shop.floor.core, TOKENS, Trial.parse({ binding: BINDING, new_asset: SHED }))
  expect(readings.map(({ quantity, value }) => `${quantity} ${value}`)).toEqual(['air_temp_c 15', 'rh_pct 58'])
  expect(problems).toEqual([])
  expect(shop.floor.core.db.sql('SELECT total_changes()').get()).toEqual(before)
})

test('a replay after a restart keeps the time of receipt, says who and when, and changes nothing the second time', async () => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota())
  await shop.send('other/topic', '1')
  shop.floor.restart(3600)
  shop.floor.core.bus.on('readings', (readings) => shop.stored.push(...readings))
  shop.bind()
  expect(await shop.replay({ topic: TOPIC })).toEqual({ replayed: 1, failed: 0, readings: 2, events: 0, next: null })
  expect(shop.stored.map(({ ts }) => ts)).toEqual([START, START])
  expect(shop.rejects().map(({ topic }) => topic)).toEqual(['other/topic'])
  expect(shop.rejects({ state: 'replayed' })).toMatchObject([
    { replayed: { by: 'QA lead', at: new Date(START + 3_600_000).toISOString() } },
  ])
  const all = shop.rejects({ state: 'all' })
  expect(await shop.replay()).toEqual({ replayed: 0, failed: 1, readings: 0, events: 0, next: null })
  expect(shop.rejects({ state: 'all' })).toEqual(all)
})

test('what fails again keeps its new reason and is not doubled, while its good part is stored once', async () => {
  const shop = openShop()
  await shop.send('hullwatch/main/shed/readings', '[{"air_temp_c":15},{"air_temp_c":"warm"}]')
  await shop.send(TOPIC, tasmota(), { retained: true })
  shop.bind()
  expect(await shop.replay()).toMatchObject({ replayed: 0, failed: 2, readings: 1 })
  expect(await shop.replay()).toMatchObject({ replayed: 0, failed: 2, readings: 0 })
  expect(shop.rejects().map(({ reason }) => reason)).toEqual([expect.stringContaining('retained'), expect.stringContaining('warm')])
  expect(shop.rejects({ search: 'WARM' })).toHaveLength(1)
  expect(shop.unbound()).toEqual([])
})

test('a forbidden or truncated message, or a refusal by InfluxDB, is never replayed', async () => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota(), { forbidden: 'the token may not publish here' })
  await shop.send(TOPIC, tasmota().padEnd(MAX_MESSAGE_BYTES + 1))
  shop.floor.core.rejects.add({ topic: 'influxdb', reason: 'InfluxDB refused it', payload: 'line' }, START)
  shop.bind()
  expect(await shop.replay()).toMatchObject({ replayed: 0, failed: 0 })
  expect(shop.rejects().map(({ replayable }) => replayable)).toEqual([false, false, false])
})

test.each([
  ['another token', { token: 'shed' }, TOKENS],
  ['a revoked token', {}, []],
  ['a token for other assets', {}, [{ id: '1', name: 'plc', assets: ['oven-1'] }]],
])('what %s sent before the topic was bound does not become evidence', async (_, more, tokens) => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota())
  shop.bind(more)
  expect(await replay({ core: shop.floor.core, tokens, by: 'qa' }, {})).toMatchObject({ replayed: 0, failed: 1, readings: 0 })
  expect(shop.rejects()[0].reason).toContain('token')
})

test('what came through an outside broker needs no token', async () => {
  const shop = openShop()
  await shop.send(TOPIC, tasmota(), { actor: 'broker 127.0.0.1:1883' })
  shop.bind({ token: 'shed' })
  expect(await shop.replay()).toMatchObject({ replayed: 1, readings: 2 })
})

test('old step values start no run', async () => {
  const shop = openShop()
  const asset = shop.floor.core.yard.assets.all().find(({ kind }) => kind === 'moulder').id
  for (const step of ['0', '20']) await shop.send('plc/step', step, { received_at: START + Number(step) })
  shop.bind({ format: 'number', topic: 'plc/step', asset, steps: { map: { 0: 'idle', 20: 'sintering' } } })
  expect(await shop.replay()).toMatchObject({ replayed: 2, events: 0 })
  expect(shop.floor.core.db.sql('SELECT * FROM runs').all()).toEqual([])
})

test('a live message is stored in the middle of a long replay, which goes on from its cursor', async () => {
  const shop = openShop()
  const count = MAX_REPLAYS_PER_CALL + 50
  await Promise.all(Array.from({ length: count }, (_, n) => shop.send(TOPIC, tasmota(), { received_at: START - (count - n) * 1000 })))
  shop.bind()
  const replaying = shop.replay()
  await shop.send(TOPIC, tasmota())
  expect(shop.stored.findIndex(({ ts }) => ts === START)).toBeLessThanOrEqual(400)
  const { replayed, next } = await replaying
  expect(replayed + (await shop.replay({ cursor: next })).replayed).toBe(count)
  expect(shop.stored).toHaveLength(2 * count + 2)
})

test.each([
  ['number', MAX_REJECTS + 5, 1, MAX_REJECTS],
  ['size', 130, MAX_MESSAGE_BYTES, MAX_REJECT_BYTES / MAX_MESSAGE_BYTES - 1],
])('rejects are bounded in %s, and the counts follow', (_, sent, bytes, kept) => {
  const shop = openShop()
  const { db, rejects } = shop.floor.core
  const payload = Buffer.alloc(bytes, 'x')
  db.transaction(() => {
    for (let n = 0; n < sent; n++) {
      const message = { topic: n === 0 ? 'first' : 'flood', payload, retained: false, received_at: START, actor: 'plc' }
      rejects.add({ ...message, reason: 'unknown topic' }, START, message)
    }
  })
  expect(rejects.counts()).toEqual({ total: sent, dropped: sent - kept })
  expect(shop.unbound().map(({ topic, count }) => [topic, count])).toEqual([['flood', kept]])
})
