import { pino } from 'pino'
import { expect, it, onTestFinished } from 'vitest'
import { startService } from '../../services/service.ts'
import { needs, startMosquitto, tempFolder, until } from '../support/processes.ts'
import { connect } from './support.ts'

const assets = [
  { id: 'bay', kind: 'lamination_zone' },
  { id: 'm1', kind: 'moulder' },
]
const humidity = (id, more = {}) => ({
  id,
  format: 'number',
  topic: `devices/${id}`,
  asset: 'bay',
  sensor: id,
  values: [{ quantity: 'rh_pct' }],
  ...more,
})
const TASMOTA = { id: 't', format: 'tasmota', topic: 'tele/t/SENSOR', asset: 'bay' }
const WILL = { topic: 'tele/t/LWT', payload: 'Offline', qos: 1 as const }

async function serve(options = {}) {
  const service = await startService({ data: tempFolder(), httpPort: 0, mqttPort: 0, log: pino({ level: 'silent' }), ...options })
  onTestFinished(() => service.close())
  const { core, tokens } = service
  const heard: string[] = []
  core.apply({ assets }, 'qa')
  core.bus.on('readings', (readings) => heard.push(...readings.map(({ sensor, value }) => `${sensor} ${value}`)))
  const admin = { authorization: `Bearer ${tokens.create({ name: `admin ${performance.now()}`, role: 'admin' })}` }
  const api = (path, body?) =>
    fetch(`${service.url}/api/v1${path}`, {
      headers: { ...admin, 'content-type': 'application/json' },
      ...(body && { method: 'PUT', body: JSON.stringify(body) }),
    }).then((response) => response.json())
  return {
    ...service,
    heard,
    api,
    reasons: async () => (await api('/rejects')).items.map(({ reason }) => reason).reverse(),
    bind: (...bindings) => core.apply({ bindings }, 'qa'),
    device: (name, limit?, more = {}) =>
      connect(service.mqttUrl, { username: 'x', password: tokens.create({ name, role: 'device', assets: limit }), ...more }),
  }
}

const send = (client, topic, payload) => client.publishAsync(topic, payload, { qos: 1 })

it('binds over HTTP, and names a bad field as it was sent', async () => {
  const { api } = await serve()
  expect(await api('/bindings/a', humidity('a'))).toEqual(humidity('a'))
  expect([await api('/bindings/a'), (await api('/bindings')).items]).toEqual([humidity('a'), [humidity('a')]])
  expect(await api('/bindings/b', humidity('b', { sensor: 'a' }))).toMatchObject({
    status: 422,
    detail: expect.stringMatching(/^values\[0\]: .*binding a/),
  })
})

it('lets a token publish only on its own topics', async () => {
  const { bind, device, heard, reasons } = await serve()
  bind(humidity('a'), humidity('b', { token: 'arm' }))
  const [any, bay, arm] = [await device('any'), await device('bay', ['bay']), await device('arm', ['m1'])]
  let value = 0
  for (const topic of ['devices/a', 'devices/b']) for (const client of [any, bay, arm]) await send(client, topic, String(++value))
  await send(arm, 'devices/new', '7')
  await send(arm, 'tele/arm/STATE', '{}')
  expect(heard).toEqual(['a 1', 'a 2', 'b 6'])
  expect(await reasons()).toEqual(
    [/only for m1/, /only the token "arm"/, /only the token "arm"/, /^unknown topic/].map((r) => expect.stringMatching(r)),
  )
})

it("passes on a node's own commands, and nobody's data", async () => {
  const { bind, device, core } = await serve()
  const node = (id, asset, quantity) => ({ id, format: 'sparkplug', topic: `spBv1.0/g/+/${id}`, asset, values: [{ path: 'x', quantity }] })
  bind(humidity('a'), node('mine', 'm1', 'major_rpm'), node('theirs', 'bay', 'rh_pct'))
  const arm = await device('arm', ['m1'])
  const got: string[] = []
  arm.on('message', (topic) => got.push(topic))
  await arm.subscribeAsync(['cmnd/arm/#', 'devices/#', 'spBv1.0/g/NCMD/+'])
  await send(await device('bay'), 'devices/a', '5')
  for (const id of ['theirs', 'mine']) core.intake.reply?.(`spBv1.0/g/NCMD/${id}`, Buffer.from([1]))
  await until(() => got.length > 0)
  expect(got).toEqual(['spBv1.0/g/NCMD/mine'])
})

it('takes a will on a bound topic, but not when it is the service that stops', async () => {
  const data = tempFolder()
  const first = await serve({ data })
  first.bind(TASMOTA)
  await first.device('early', ['bay'], { will: WILL })
  await first.close()
  const { device, core } = await serve({ data })
  expect([first.core.intake.counts.messages, core.alarms.active()]).toEqual([0, []])
  ;(await device('late', ['bay'], { will: WILL })).stream.destroy()
  await until(() => core.alarms.active().length > 0)
  expect(core.alarms.active()).toMatchObject([{ rule: 'sensor.silent', asset: 'bay' }])
})

it.skipIf(needs('mosquitto'))('follows bindings on an outside broker, across restarts, and hears each message once', async () => {
  const broker = await startMosquitto()
  onTestFinished(() => broker.stop())
  const options = { data: tempFolder(), mqttUrl: broker.url }
  const device = await connect(broker.url)
  /** The broker keeps order, so all that was sent before this has been heard too. */
  async function flush(service, value) {
    await send(device, 'hullwatch/main/bay/readings', JSON.stringify({ rh_pct: value }))
    await until(() => service.heard.includes(`main ${value}`))
  }

  const first = await serve({ ...options, mqttDiscover: 'devices/#,+/a' })
  first.bind(humidity('a'))
  await send(device, 'devices/a', '1')
  await send(device, 'devices/new', '2')
  await flush(first, 3)
  expect([first.heard, first.core.intake.counts.messages]).toEqual([['a 1', 'main 3'], 3])
  expect(await first.reasons()).toEqual([expect.stringMatching(/^unknown topic/)])
  await first.close()

  const second = await serve(options)
  await device.publishAsync('devices/b', '9', { qos: 1, retain: true })
  second.bind(humidity('a', { retired: true }), humidity('b'))
  await until(async () => (await second.reasons()).at(-1).includes('old news'))
  await until(() => !second.core.db.mark('mqtt_filters').includes('devices/a'))
  const before = second.core.intake.counts.messages
  for (const id of ['a', 'new', 'b']) await send(device, `devices/${id}`, '4')
  await flush(second, 5)
  expect([second.heard, second.core.intake.counts.messages - before]).toEqual([['b 4', 'main 5'], 2])
})
