import { connectAsync } from 'mqtt'
import { describe, expect, test } from 'vitest'
import { playOverMqtt } from '../../simulators/mqtt.ts'
import { BATCH_MESSAGES, play } from '../../simulators/player.ts'
import { event, merge, reading } from '../../simulators/stream.ts'
import { freePort } from '../support/ports.ts'
import { needs, startMosquitto, until } from '../support/processes.ts'

function* ticks(asset: string, start: number, step_ms: number, count = Number.POSITIVE_INFINITY) {
  for (let index = 0; index < count; index++) yield reading(asset, start + index * step_ms, 'main', { air_temp_c: index })
}

function recorder() {
  const sent = []
  return { sent, publish: async (topic, payload) => sent.push({ topic, bodies: JSON.parse(payload), at: Date.now() }) }
}

test('endless streams merge lazily, in time order', () => {
  const [a, b, c, d, e] = merge([ticks('a', 0, 30), [], ticks('b', 10, 25), ticks('c', 20, 1, 1)])
  expect([a, b, c, d, e].map(({ asset, ts }) => asset + ts)).toEqual(['a0', 'b10', 'c20', 'a30', 'b35'])
})

test('the past goes out in bounded arrays, and no reading overtakes an event', async () => {
  const { sent, publish } = recorder()
  const stream = merge([ticks('a', 0, 10, BATCH_MESSAGES + 10), [event('a', 25, { type: 'run.ended', run: 'R' })]])
  await play(stream, { site: 'north', publish })
  expect(sent.map(({ topic, bodies }) => [topic, bodies.length])).toEqual([
    ['hullwatch/north/a/readings', 3],
    ['hullwatch/north/a/events', 1],
    ['hullwatch/north/a/readings', BATCH_MESSAGES - 4],
    ['hullwatch/north/a/readings', 11],
  ])
  expect(sent[1].bodies).toEqual([{ ts: '1970-01-01T00:00:00.025Z', type: 'run.ended', run: 'R' }])
})

test('nothing goes out before its time', async () => {
  const { sent, publish } = recorder()
  await play(ticks('a', Date.now() - 100, 50, 8), { site: 'main', publish })
  const earliness = sent.flatMap(({ bodies, at }) => bodies.map(({ ts }) => Date.parse(ts) - at))
  expect(earliness).toHaveLength(8)
  expect(Math.max(...earliness)).toBeLessThanOrEqual(0)
})

test('it says when the past is out, and stops while it waits', async () => {
  const { sent, publish } = recorder()
  const stop = new AbortController()
  await play(ticks('a', Date.now() - 5_400_000, 3_600_000), { site: 'main', publish, signal: stop.signal, onCaughtUp: () => stop.abort() })
  expect(sent.map(({ bodies }) => bodies.length)).toEqual([2])
})

test('an absent broker is named, without the password', async () => {
  const host = `127.0.0.1:${await freePort()}`
  await expect(playOverMqtt([], { url: `mqtt://plc:secret@${host}` }, { site: 'main' })).rejects.toThrow(
    new Error(
      `Cannot publish to the broker at ${host}: connect ECONNREFUSED ${host}. Check --mqtt-url, and that the broker is running there`,
      { cause: expect.anything() },
    ),
  )
})

describe.skipIf(needs('mosquitto'))('through Mosquitto', () => {
  test('a wrong password is an error', async () => {
    const { url } = await startMosquitto({ users: { plc: 'right' } })
    await expect(playOverMqtt([], { url, username: 'plc', password: 'wrong' }, { site: 'main' })).rejects.toThrow(/Not authorized/)
  })

  test('a restart of the broker loses nothing, and an outage does not hinder stopping', async () => {
    const mosquitto = await startMosquitto()
    const subscriber = await connectAsync(mosquitto.url, { clientId: 'listener', clean: false })
    const received = new Set()
    subscriber.on('error', () => {})
    subscriber.on('message', (_topic, payload) => {
      for (const body of JSON.parse(String(payload))) received.add(body.air_temp_c)
    })
    await subscriber.subscribeAsync('hullwatch/#', { qos: 1 })
    const links = []
    const stop = new AbortController()
    const broker = { url: mosquitto.url, onLink: (up) => links.push(up) }
    const playing = playOverMqtt(ticks('a', Date.now(), 20), broker, { site: 'main', signal: stop.signal })
    await until(() => received.size > 3)
    await mosquitto.restart()
    const before = received.size
    await until(() => links.includes(true) && received.size > before + 20)
    expect(Math.max(...received)).toBe(received.size - 1)
    await subscriber.endAsync(true)
    await mosquitto.stop()
    await until(() => links.at(-1) === false)
    stop.abort()
    await playing
    expect(links).toEqual([false, true, false])
  })
})
