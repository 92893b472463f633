import { newClient } from 'sparkplug-client'
import { expect, onTestFinished, test } from 'vitest'
import { needs, startMosquitto, until } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'
import { absent, BINDING, reasons, stored, yardWith } from './support.ts'

/** Eclipse Tahu's edge node, which sends its births only when a test or the service asks. */
async function startEdge(serverUrl, password) {
  const client = newClient({ serverUrl, username: 'plc', password, groupId: 'yard', edgeNode: 'edge', clientId: 'edge', keepalive: 60 })
  onTestFinished(() => void client.client.end(true))
  let clock = Date.now()
  const body = (...metrics) => ({ timestamp: ++clock, metrics })
  const edge = {
    rebirths: 0,
    born() {
      client.publishNodeBirth(body({ name: 'Node Control/Rebirth', type: 'Boolean', value: false }))
      const metrics = [
        { name: 'Air', alias: 1, type: 'Float', value: 20.1 },
        { name: 'Humidity', alias: 2, type: 'Int16', value: 55 },
      ]
      client.publishDeviceBirth('hall', body(...metrics), { compress: true, algorithm: 'GZIP' })
    },
    data: (value) => client.publishDeviceData('hall', body({ alias: 1, type: 'Float', value })),
    lose: () => client.incrementSeqNum(),
    pullPlug() {
      client.client.options.reconnectPeriod = 0
      client.client.stream.destroy()
    },
  }
  client.on('ncmd', ({ metrics }) => {
    if (!metrics.some(({ name, value }) => name === 'Node Control/Rebirth' && value === true)) return
    edge.rebirths++
    edge.born()
  })
  await new Promise((connected) => client.on('connect', connected))
  // The broker answers in order, so the client's own subscriptions stand once this one does.
  await new Promise((done) => client.subscribeTopic('spBv1.0/yard/NCMD/edge', { qos: 0 }, done))
  return edge
}

test.skipIf(needs('mosquitto'))('through Mosquitto: birth, data, a restart, a rebirth and a death', async () => {
  const broker = await startMosquitto()
  const service = await startTestService({ mqttUrl: broker.url })
  service.core.apply(yardWith(BINDING), 'qa')
  await service.restart()
  const edge = await startEdge(broker.url, '')
  edge.born()
  edge.data(41.58)
  await until(() => stored(service.core).length === 2)
  await service.restart()
  edge.data(22.3)
  await until(() => stored(service.core).length === 3)
  expect([reasons(service.core), edge.rebirths]).toEqual([[], 0])
  edge.lose()
  edge.data(23)
  await until(() => stored(service.core).length === 5)
  expect([stored(service.core), edge.rebirths]).toEqual([[20.1, 41.58, 22.3, 23, 20.1], 1])
  expect(reasons(service.core)).toEqual([expect.stringContaining('messages were lost')])
  edge.pullPlug()
  await until(() => absent(service.core).includes('bench'))
})

test('on the embedded broker: data before a birth, a rebirth and a death', async () => {
  const service = await startTestService()
  service.core.apply(yardWith(BINDING), 'qa')
  const edge = await startEdge(service.mqttUrl, service.token.device)
  edge.data(21)
  await until(() => stored(service.core).length === 1)
  edge.data(22)
  await until(() => stored(service.core).length === 2)
  expect([stored(service.core), reasons(service.core)]).toEqual([[20.1, 22], [expect.stringContaining('no birth')]])
  edge.pullPlug()
  await until(() => absent(service.core).includes('bench'))
})
