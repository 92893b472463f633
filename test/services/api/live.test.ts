import mqtt from 'mqtt'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { MAX_UNSENT_PACKETS } from '../../../services/api/outlet.ts'
import { MAX_BATCH_EACH_SERIES, ReadingBatch } from '../../../services/api/reading-batch.ts'
import { until } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { moulding, TIMEZONE, YARD } from '../../support/yard.ts'

let service: TestService
beforeEach(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
  return service.close
})

async function watching(assets: string[], settings?) {
  const live = service.connect(settings)
  await live.socket.emitWithAck('watch', assets)
  return live
}

const chill = () => service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 12, rh_pct: 50 })

test('an alarm is pushed as HTTP gives it, at each change', async () => {
  const { got } = await watching([])
  await chill()
  const alarm = await until(() => got('alarm')[0])
  expect((await service.json('/alarms?asset=layup-hall')).items).toEqual([alarm])
  await service.json(`/alarms/${alarm.id}/ack`, { note: 'Heater on' })
  await expect.poll(() => got('alarm').at(-1)).toMatchObject({ id: alarm.id, state: 'active_acked', note: 'Heater on' })
})

test("a snapshot comes after a restart, with the open runs and each moulder's last, and when the yard changes", async () => {
  const { got } = await watching([])
  const now = Date.now()
  const runs = [
    moulding({ id: 'old', start: now - 8_000_000 }),
    moulding({ id: 'last', start: now - 4_000_000 }),
    moulding({ id: 'open', asset: 'oven-b', start: now - 20_000, until_s: 10 }),
  ]
  for (const run of runs) for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
  await chill()
  await until(() => got('run').some(({ id }) => id === 'open'))
  await service.restart()

  const snapshot = await until(() => got('snapshot')[1])
  expect(snapshot).toMatchObject({ site: 'main', timezone: TIMEZONE, user: { name: 'admin', role: 'admin' } })
  expect(snapshot.runs.map(({ id }) => id)).toEqual(['last', 'open'])
  expect(snapshot.alarms).toContainEqual(expect.objectContaining({ rule: 'zone.air_temp' }))
  expect(snapshot.latest).toContainEqual(expect.objectContaining({ sensor: 'bench', quantity: 'air_temp_c', value: 12 }))

  await service.json('/apply', { assets: [{ id: 'oven-c', kind: 'moulder' }] })
  expect((await until(() => got('snapshot')[2])).assets).toContainEqual({ id: 'oven-c', kind: 'moulder' })
})

test('readings come only for the assets that are watched', async () => {
  const { got, socket } = await watching(['layup-hall'])
  await socket.emitWithAck('watch', 'nonsense')
  await socket.emitWithAck('watch', ['cold-room', 7])
  await chill()
  await service.publish('cold-room', 'readings', { air_temp_c: 15 })
  expect(await until(() => got('readings')[0])).toMatchObject([{ asset: 'cold-room', value: 15 }])
})

test("of a flood, a batch keeps each series' newest", () => {
  const batch = new ReadingBatch()
  const reading = (sensor, ts) => ({ asset: 'a', sensor, quantity: 'rh_pct', ts, value: 1 })
  batch.add(reading('quiet', 0))
  for (let ts = 5000; ts > 0; ts--) batch.add(reading('busy', ts))
  const taken = batch.take().get('a')
  expect([taken.length, taken[0], taken.at(-1)]).toEqual([1 + MAX_BATCH_EACH_SERIES, reading('quiet', 0), reading('busy', 5000)])
  expect(batch.take().size).toBe(0)
})

/** A long-polling client that asks for nothing until it is told to, as a frozen tab does. */
async function stalledClient() {
  const base = `${service.url}/socket.io/?EIO=4&transport=polling`
  const { sid } = JSON.parse((await (await fetch(base)).text()).slice(1))
  const send = (body: string) => fetch(`${base}&sid=${sid}`, { method: 'POST', body })
  const poll = async () => (await fetch(`${base}&sid=${sid}`)).text()
  await send(`40${JSON.stringify({ token: service.token.viewer })}`)
  await until(async () => (await poll()).includes('snapshot'))
  await send('42["watch",["cold-room"]]')
  return poll
}

test('a stalled browser is sent one batch, and the newest reading once it catches up', async () => {
  const poll = await stalledClient()
  const { got } = await watching(['cold-room'])
  for (const air_temp_c of [11, 12, 13]) {
    await service.publish('cold-room', 'readings', { air_temp_c })
    await until(() => got('readings').at(-1)?.[0].value === air_temp_c)
  }
  expect((await poll()).match(/"value":\d+/g)).toEqual(['"value":11'])
  expect((await poll()).match(/"value":\d+/g)).toEqual(['"value":13'])
})

test('a browser that falls too far behind is cut off', async () => {
  const poll = await stalledClient()
  for (let count = 0; count < MAX_UNSENT_PACKETS; count++) service.core.bus.emit('run', { id: 'R-1' })
  expect(await poll()).toContain('Session ID unknown')
})

test('the retained status follows the alarms, and is there again after a restart', async () => {
  const follow = async () => {
    const light = await mqtt.connectAsync(service.mqttUrl, { username: 'light', password: service.token.device, reconnectPeriod: 0 })
    onTestFinished(() => light.end(true))
    const seen = []
    light.on('message', (_, payload) => seen.push(JSON.parse(payload)))
    await light.subscribeAsync('hullwatch/main/layup-hall/status')
    return () => seen.at(-1)
  }
  const status = await follow()
  await expect.poll(status).toEqual({
    asset: 'layup-hall',
    state: 'ok',
    light: 'green',
    horn: false,
    shelved: 0,
    priority: null,
    active: 0,
    unacked: 0,
    alarms: [],
  })
  await chill()
  await expect.poll(status).toMatchObject({ state: 'alarm', active: 1, unacked: 1, alarms: [{ rule: 'zone.air_temp' }] })
  await service.json(`/alarms/${status().alarms[0].id}/ack`, {})
  await service.restart()
  await expect.poll(await follow()).toMatchObject({ state: 'alarm', active: 1, unacked: 0 })
})
