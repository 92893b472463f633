import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { describe, expect, it } from 'vitest'
import { DATABASE_FILE } from '../../services/store/database.ts'
import { connect } from '../ingest/support.ts'
import { needs, until } from '../support/processes.ts'
import { startChildService } from '../support/service.ts'
import { isReady, range, reading, revive, startWitnessBroker, storedNumbers, TOPIC, YARD } from './support.ts'

async function started(options = {}) {
  const service = await startChildService(options)
  await until(() => isReady(service))
  await service.json('/apply', YARD)
  return service
}

/**
 * A commit takes a millisecond, so a kill would seldom fall between an early acknowledgement and its commit.
 * Holding the write lock keeps that window open: the kill comes once the service has tried to commit and failed.
 */
async function killBeforeCommit(service, publish: () => unknown) {
  const lock = new Sqlite(join(service.data, DATABASE_FILE))
  lock.exec('BEGIN IMMEDIATE')
  await publish()
  // Each try for the lock stalls the service for seconds, so its log answers sooner than /readyz.
  await until(() => service.output().includes('messages are not acknowledged'))
  await service.kill()
  lock.close()
}

/** Publishes without waiting and never sends again. `acknowledged` follows the first answer: PUBACK or PUBREC. */
async function device(service, qos: 1 | 2) {
  const client = await connect(service.mqttUrl, { username: 'plc', password: service.token.device })
  const numberOf = new Map<number, number>()
  const acknowledged: number[] = []
  client.on('packetreceive', ({ cmd, messageId }) => ['puback', 'pubrec'].includes(cmd) && acknowledged.push(numberOf.get(messageId)))
  const publish = (numbers: number[]) => {
    for (const number of numbers) numberOf.set(client.publish(TOPIC, reading(number), { qos }).getLastMessageId(), number)
  }
  return { client, acknowledged, publish }
}

describe('killed with the embedded broker', () => {
  it('has acknowledged nothing that it could not commit', async () => {
    const service = await started()
    const devices = [await device(service, 1), await device(service, 2)]
    for (const [index, { publish }] of devices.entries()) publish(range(index * 10, 10))
    await until(() => devices.every(({ acknowledged }) => acknowledged.length === 10))
    await killBeforeCommit(service, () => devices.map(({ publish }, index) => publish(range(100 + index * 10, 10))))
    await revive(service)
    expect(devices.flatMap(({ acknowledged }) => acknowledged)).toEqual(range(0, 20))
    expect(await storedNumbers(service)).toEqual(range(0, 20))
  })

  it('keeps every acknowledged message of a QoS 2 flood', async () => {
    const service = await started()
    const { client, acknowledged, publish } = await device(service, 2)
    const killed = new Promise((resolve) => client.on('packetreceive', () => acknowledged.length === 1000 && resolve(service.kill())))
    publish(range(0, 8000))
    await killed
    await revive(service)
    const stored = new Set(await storedNumbers(service))
    expect(acknowledged.filter((number) => !stored.has(number))).toEqual([])
  })
})

describe.skipIf(needs('mosquitto'))('killed with an outside broker', () => {
  it('gets again what it could not commit', async () => {
    const broker = await startWitnessBroker()
    const service = await started({ mqttUrl: broker.url })
    const client = await connect(broker.url)
    const publish = (numbers) => Promise.all(numbers.map((number) => client.publishAsync(TOPIC, reading(number), { qos: 1 })))
    await killBeforeCommit(service, () => publish(range(0, 100)))
    await revive(service)
    await until(() => broker.acknowledged() === 100)
    expect(await storedNumbers(service)).toEqual(range(0, 100))
  })
})
