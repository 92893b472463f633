import { describe, expect, it } from 'vitest'
import { connect } from '../ingest/support.ts'
import { needs, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { isReady, range, reading, startWitnessBroker, storedNumbers, TOPIC, YARD } from './support.ts'

/** It is not JSON, so it goes to the rejects whole and needs more pages than the file has spare. */
const BULKY = 'x'.repeat(500_000)

/** At its page limit SQLite fails with the same error as on a full disk. Gives the function that makes room again. */
function fillDisk(service) {
  const { sqlite } = service.core.db
  sqlite.pragma(`max_page_count = ${sqlite.pragma('page_count', { simple: true })}`)
  return () => sqlite.pragma('max_page_count = 1000000')
}

async function surviveFullDisk(service, client, acknowledged: () => number) {
  await until(() => isReady(service))
  await service.json('/apply', YARD)
  const makeRoom = fillDisk(service)
  for (const payload of [BULKY, ...range(0, 200).map(reading)]) client.publish(TOPIC, payload, { qos: 1 })

  await until(async () => !(await isReady(service)))
  const answer = await fetch(`${service.url}/readyz`)
  expect([answer.status, await answer.text()]).toEqual([503, expect.stringMatching(/disk is full/)])
  expect(await storedNumbers(service)).toEqual([])
  expect(acknowledged()).toBe(0)

  makeRoom()
  await until(() => acknowledged() === 201)
  expect(await isReady(service)).toBe(true)
  expect(await storedNumbers(service)).toEqual(range(0, 200))
  expect((await service.json('/rejects')).items).toHaveLength(1)
}

describe('a full disk stops acknowledgements, is named by /readyz, and loses nothing', () => {
  it('with the embedded broker', async () => {
    const service = await startTestService({ logLevel: 'silent' })
    const client = await connect(service.mqttUrl, { username: 'plc', password: service.token.device })
    let acknowledged = 0
    client.on('packetreceive', ({ cmd }) => cmd === 'puback' && acknowledged++)
    await surviveFullDisk(service, client, () => acknowledged)
  })

  it.skipIf(needs('mosquitto'))('with an outside broker', async () => {
    const broker = await startWitnessBroker()
    const service = await startTestService({ logLevel: 'silent', mqttUrl: broker.url })
    await surviveFullDisk(service, await connect(broker.url), broker.acknowledged)
  })
})
