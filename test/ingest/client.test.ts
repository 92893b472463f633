import { describe, expect, it, onTestFinished } from 'vitest'
import { MAX_BACKLOG_MESSAGES } from '../../ingest/backlog.ts'
import { type ClientOptions, startClient } from '../../ingest/client.ts'
import { MAX_PUBLISH_BYTES } from '../../ingest/packet-limiter.ts'
import { certificate } from '../support/certificate.ts'
import { freePort } from '../support/ports.ts'
import { needs, startMosquitto, until } from '../support/processes.ts'
import { connect, Disk, log, numbered } from './support.ts'

const TOPIC = 'hullwatch/main/m1/readings'

async function subscriber(url: string, more: Partial<ClientOptions> = {}) {
  const disk = new Disk()
  const transport = await startClient({ url, site: 'main', sink: disk.sink, log, ...more })
  onTestFinished(() => transport.close())
  return { disk, transport, ready: () => until(() => transport.problem === undefined) }
}

/** Devices publish to `url`, and we subscribe at `ours`, over `protocol`. */
async function mosquittoOver(protocol: string, config: string[] = []) {
  const wsPort = await freePort()
  const { url } = await startMosquitto({ config: [...config, `listener ${wsPort} 127.0.0.1`, 'protocol websockets', 'socket_domain ipv4'] })
  return { url, ours: protocol === 'ws' ? `ws://127.0.0.1:${wsPort}` : url }
}

async function publishAll(url: string, texts: string[], options = {}) {
  const client = await connect(url)
  await Promise.all(texts.map((text) => client.publishAsync(TOPIC, text, { qos: 1, ...options })))
}

it.each([
  [{ url: 'localhost:1883' }, /mqtt:\/\//],
  [{ url: 'mqtt://127.0.0.1:1', caFile: 'ca.pem' }, /need an mqtts/],
  [{ url: 'mqtts://127.0.0.1:1', certFile: 'cert.pem' }, /together/],
  [{ url: 'mqtts://127.0.0.1:1', caFile: 'absent.pem' }, /CA file.*absent.pem/],
])('refuses to start with %j', async (options, reason) => {
  await expect(subscriber(options.url, options)).rejects.toThrow(reason)
})

describe.skipIf(needs('mosquitto'))('with Mosquitto', () => {
  it('takes messages in order and in shared commits, and none again once stored', async () => {
    const { url } = await startMosquitto()
    const first = await subscriber(url)
    await first.ready()
    await publishAll(url, numbered(3000))
    await until(() => first.disk.messages.length === 3000)
    expect(first.disk.payloads).toEqual(numbered(3000))
    expect(first.disk.commits).toBeLessThan(1500)
    await first.transport.close()
    await publishAll(url, ['while away'], { qos: 2 })
    const second = await subscriber(url)
    await until(() => second.disk.payloads.includes('while away'))
    expect(second.disk.payloads).toEqual(['while away'])
  })

  it.each([
    ['mqtt', 1000],
    ['mqtt', 20],
    ['ws', 1000],
  ])('takes every burst of a stream, over %s with %i in flight', async (protocol, inflight) => {
    const { url, ours } = await mosquittoOver(protocol, [`max_inflight_messages ${inflight}`])
    const { disk, ready } = await subscriber(ours)
    await ready()
    const device = await connect(url)
    const texts = []
    // Each burst is a commit, smaller than the first, so that the connection rests after it.
    for (const size of [20, 12, 15, 9, 19, 1]) {
      disk.stall()
      const burst = numbered(texts.length + size).slice(texts.length)
      texts.push(...burst)
      await Promise.all(burst.map((text) => device.publishAsync(TOPIC, text, { qos: 1 })))
      await until(() => disk.messages.length === texts.length)
      disk.resume()
    }
    expect(disk.payloads).toEqual(texts)
  })

  it('takes only the start of an oversized message, once, and then the next', async () => {
    const { url } = await startMosquitto()
    const first = await subscriber(url)
    await first.ready()
    await publishAll(url, ['x'.repeat(8 * 2 ** 20), 'next'])
    await until(() => first.disk.messages.length === 2)
    expect(first.disk.messages[0].payload.length).toBe(MAX_PUBLISH_BYTES - TOPIC.length - 4)
    expect(first.disk.payloads[1]).toBe('next')
    await first.transport.close()
    await publishAll(url, ['while away'])
    const second = await subscriber(url)
    await until(() => second.disk.payloads.includes('while away'))
    expect(second.disk.messages).toHaveLength(1)
  })

  it.each(['mqtt', 'ws'])('has acknowledged nothing that was not stored when it stops, over %s', async (protocol) => {
    const { url, ours } = await mosquittoOver(protocol)
    const first = await subscriber(ours)
    await first.ready()
    first.disk.stall()
    await publishAll(url, numbered(50))
    await until(() => first.disk.messages.length === 50)
    await first.transport.close()
    const second = await subscriber(ours)
    await until(() => second.disk.messages.length === 50)
    expect(second.disk.payloads).toEqual(numbered(50))
  })

  it('takes nothing more across a reconnection until the disk recovers', async () => {
    const broker = await startMosquitto()
    const { disk, transport, ready } = await subscriber(broker.url)
    await ready()
    disk.stall()
    await publishAll(broker.url, numbered(50))
    await until(() => disk.messages.length === 50)
    await broker.stop()
    await until(() => transport.problem)
    await broker.start()
    await until(() => broker.output().match(/as hullwatch-main/g).length === 2)
    await publishAll(broker.url, ['later'])
    expect(disk.messages).toHaveLength(50)
    disk.resume()
    await until(() => disk.payloads.includes('later'))
    expect(disk.payloads).toEqual([...numbered(50), ...numbered(50), 'later'])
    await ready()
  })

  it('bounds what waits for the disk', async () => {
    const { url } = await startMosquitto()
    const { disk, ready } = await subscriber(url)
    await ready()
    disk.stall()
    const texts = numbered(MAX_BACKLOG_MESSAGES + 500)
    await publishAll(url, texts, { qos: 0 })
    await publishAll(url, ['last'])
    await until(() => disk.messages.length >= MAX_BACKLOG_MESSAGES)
    expect(disk.messages).toHaveLength(MAX_BACKLOG_MESSAGES)
    disk.resume()
    await until(() => disk.messages.length === texts.length + 1)
  })

  it('marks a replayed message as retained, and a live one not', async () => {
    const { url } = await startMosquitto()
    await publishAll(url, ['old'], { retain: true })
    const { disk, ready } = await subscriber(url)
    await ready()
    await publishAll(url, ['live'], { retain: true })
    await until(() => disk.messages.length === 2)
    expect(disk.messages.map(({ retained }) => retained)).toEqual([true, false])
  })

  it('waits for a broker that is down, and subscribes again to one that forgot it', async () => {
    const port = await freePort()
    const { disk, transport, ready } = await subscriber(`mqtt://127.0.0.1:${port}`)
    await until(() => transport.problem?.includes('ECONNREFUSED'))
    transport.publish('hullwatch/main/m1/status', 'red', true)
    for (const text of ['first', 'second']) {
      const broker = await startMosquitto({ port })
      await ready()
      const light = await connect(broker.url)
      const status = new Promise((resolve) => light.once('message', (_topic, payload) => resolve(String(payload))))
      await light.subscribeAsync('hullwatch/main/m1/status')
      expect(await status).toBe('red')
      await publishAll(broker.url, [text])
      await until(() => disk.payloads.includes(text))
      await broker.stop()
      await until(() => transport.problem)
    }
    expect(disk.payloads).toEqual(['first', 'second'])
  })

  it('signs in, and reports a wrong password without showing it', async () => {
    const { url } = await startMosquitto({ users: { yard: 'p@ss:word' } })
    const wrong = await subscriber(url.replace('//', '//yard:guess@'))
    await until(() => /not authorized/i.test(wrong.transport.problem))
    expect(wrong.transport.problem).not.toContain('guess')
    await (await subscriber(url, { username: 'yard', password: 'p@ss:word' })).ready()
    await (await subscriber(url.replace('//', '//yard:p%40ss%3Aword@'), { clientId: 'by-url' })).ready()
  })

  it.each([
    ['mqtts', 'mqtt'],
    ['wss', 'websockets'],
  ])("over %s, checks the broker's certificate and presents its own", async (scheme, protocol) => {
    const [server, own] = [certificate('broker'), certificate('hullwatch')]
    const tlsPort = await freePort()
    const tls = [`certfile ${server.certFile}`, `keyfile ${server.keyFile}`, `cafile ${own.certFile}`, 'require_certificate true']
    const broker = await startMosquitto({ config: [`listener ${tlsPort} 127.0.0.1`, `protocol ${protocol}`, 'socket_domain ipv4', ...tls] })
    const url = `${scheme}://127.0.0.1:${tlsPort}`
    const distrustful = await subscriber(url, own)
    await until(() => /self.signed/.test(distrustful.transport.problem))
    const nameless = await subscriber(url, { caFile: server.certFile })
    await until(() => nameless.transport.problem?.startsWith('not connected'))
    const { disk, ready } = await subscriber(url, { ...own, caFile: server.certFile })
    await ready()
    await publishAll(broker.url, ['secure'])
    await until(() => disk.messages.length > 0)
    expect([disk.payloads, distrustful.disk.payloads, nameless.disk.payloads]).toEqual([['secure'], [], []])
  })
})
