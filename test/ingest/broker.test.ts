import { once } from 'node:events'
import { createConnection } from 'node:net'
import { beforeEach, expect, it } from 'vitest'
import { startBroker } from '../../ingest/broker.ts'
import { decode } from '../../ingest/decode.ts'
import { MAX_PUBLISH_BYTES } from '../../ingest/packet-limiter.ts'
import { until } from '../support/processes.ts'
import { connect, Disk, log, numbered, yard } from './support.ts'

const TOPIC = 'hullwatch/main/m1/readings'
let disk: Disk
let broker: Awaited<ReturnType<typeof startBroker>>
let tokens: Map<string, { id: string; name: string; assets?: string[] }>

const options = () => ({
  host: '127.0.0.1',
  site: 'main',
  sink: disk.sink,
  log,
  authenticate: (secret) => tokens.get(secret),
  recheckMs: 50,
})
const device = (password = 'any-asset', more = {}) => connect(`mqtt://127.0.0.1:${broker.port}`, { username: 'free', password, ...more })
const reasons = () => disk.messages.map((message) => decode(message, yard).rejects[0]?.reason)

/** Whatever the broker wrote before this call has arrived when it returns. */
const roundTrip = (client) => client.unsubscribeAsync('nothing')

beforeEach(async () => {
  disk = new Disk()
  tokens = new Map([
    ['any-asset', { id: '1', name: 'gateway' }],
    ['m1-only', { id: '2', name: 'm1 plc', assets: ['m1'] }],
  ])
  broker = await startBroker({ ...options(), port: 0 })
  return () => broker.close()
})

it('lets nobody in without a token', async () => {
  await expect(device('wrong')).rejects.toThrow(/not authorized/i)
  await expect(connect(`mqtt://127.0.0.1:${broker.port}`)).rejects.toThrow(/not authorized/i)
})

it('cuts off a device whose token is revoked', async () => {
  const client = await device()
  tokens.delete('any-asset')
  await until(() => !client.connected)
  await expect(device()).rejects.toThrow(/not authorized/i)
})

it.each([1, 2] as const)('acknowledges at QoS %d only after the commit', async (qos) => {
  const client = await device()
  const received = []
  client.on('packetreceive', ({ cmd }) => received.push(cmd))
  disk.stall()
  const sent = client.publishAsync(TOPIC, '1', { qos })
  await until(() => disk.messages.length === 1)
  await roundTrip(client)
  expect(received).toEqual(['unsuback'])
  disk.resume()
  await sent
})

it.each([0, 1, 2] as const)('keeps the order of pipelined QoS %d messages and shares their commits', async (qos) => {
  const client = await device()
  await Promise.all(numbered(2000).map((text) => client.publishAsync(TOPIC, text, { qos })))
  await client.endAsync()
  await until(() => disk.messages.length === 2000)
  expect(disk.payloads).toEqual(numbered(2000))
  expect(disk.commits).toBeLessThan(200)
})

it('stops reading from new connections too at 16 MiB of backlog, and then takes the rest', async () => {
  const sent = []
  disk.stall()
  for (let count = 1; count <= 18; count++) {
    sent.push((await device()).publishAsync(TOPIC, count <= 16 ? Buffer.alloc(2 ** 20) : 'waits', { qos: 1 }))
    await until(() => disk.messages.length >= Math.min(count, 16))
  }
  await device()
  expect(disk.messages).toHaveLength(16)
  disk.resume()
  await Promise.all(sent)
  expect(disk.payloads.slice(16)).toEqual(['waits', 'waits'])
})

it('rejects what a device may not send, and takes its next message', async () => {
  const client = await device('m1-only')
  await client.publishAsync('hullwatch/main/bay/readings', '{"rh_pct":50}', { qos: 1 })
  await client.publishAsync('hullwatch/main/m1/status', '{}', { qos: 1 })
  await client.publishAsync('hullwatch/north/m1/readings', '{}', { qos: 1 })
  await client.publishAsync(TOPIC, Buffer.alloc(8 * 2 ** 20), { qos: 1 })
  await client.publishAsync(TOPIC, '{"mould_temp_c":20}', { qos: 1, retain: true })
  expect(reasons()).toEqual([
    ...[/only for m1/, /only the service/, /site "north"/, /1 MiB/].map((r) => expect.stringMatching(r)),
    undefined,
  ])
  expect(disk.messages[3].payload.length).toBeLessThan(MAX_PUBLISH_BYTES)
  expect(disk.messages[4]).toMatchObject({ actor: 'm1 plc', retained: false })
})

it('closes a connection that announces a huge packet before signing in', async () => {
  const socket = createConnection(broker.port, '127.0.0.1').resume()
  socket.write(Buffer.from([0x10, 0xff, 0xff, 0xff, 0x7f]))
  await once(socket, 'close')
  expect((await device()).connected).toBe(true)
})

it("delivers only the service's status, and only of the token's assets", async () => {
  broker.publish('hullwatch/main/bay/status', 'hidden', true)
  broker.publish('hullwatch/main/m1/status', 'green', true)
  const light = await device('m1-only', { clean: false, clientId: 'light' })
  const seen = []
  light.on('message', (_topic, payload) => seen.push(String(payload)))
  for (const filter of ['#', '$SYS/#', TOPIC, 'hullwatch/main/bay/status']) await expect(light.subscribeAsync(filter)).rejects.toThrow()
  await light.subscribeAsync('hullwatch/main/+/status', { qos: 1 })
  await until(() => seen.length > 0)
  await (await device()).publishAsync('hullwatch/main/m1/status', 'forged', { qos: 1, retain: true })
  broker.publish('hullwatch/main/bay/status', 'hidden', true)
  broker.publish('hullwatch/main/m1/status', 'red', true)
  await until(() => seen.includes('red'))
  expect(seen).toEqual(['green', 'red'])
})

it("does not let one token take over another's client id", async () => {
  const first = await device('any-asset', { clientId: 'plc' })
  await device('m1-only', { clientId: 'plc' })
  await first.publishAsync(TOPIC, '1', { qos: 1 })
  expect(first.connected).toBe(true)
})

it('never stores a will', async () => {
  await device('any-asset', { clientId: 'plc', will: { topic: TOPIC, payload: 'will', qos: 1 } })
  const successor = await device('any-asset', { clientId: 'plc' })
  await successor.publishAsync(TOPIC, 'live', { qos: 1 })
  expect(disk.payloads).toEqual(['live'])
})

it('fails to start on a port that is taken', async () => {
  await expect(startBroker({ ...options(), port: broker.port })).rejects.toThrow(/EADDRINUSE/)
})
