// A wrong address or credential gives one line that names the flag to check. Ports in use are in test/services/cli.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { freePort } from '../support/ports.ts'
import { needs, startMosquitto, tempFolder, until } from '../support/processes.ts'
import { hullwatch, startChildService, startTestService } from '../support/service.ts'

const yardFile = join(tempFolder(), 'yard.json')
let service
let nobody

beforeAll(async () => {
  writeFileSync(yardFile, '{}')
  service = await startTestService()
  nobody = `127.0.0.1:${await freePort()}`
})

describe('serve stays up, and logs', () => {
  async function adviceOn(options) {
    const child = await startChildService(options)
    const lines = () => child.output().match(/^.*Check --.*$/gm)
    await until(lines)
    expect((await fetch(`${child.url}/healthz`)).ok).toBe(true)
    await child.stop()
    return JSON.parse(lines()[0]).msg
  }

  it('a broker that is not there', async () => {
    expect(await adviceOn({ mqttUrl: `mqtt://${nobody}` })).toMatch(/^.*ECONNREFUSED.*Check --mqtt-url.*$/)
  })

  it.skipIf(needs('mosquitto'))('a password that the broker refuses', async () => {
    const { url } = await startMosquitto({ users: { yard: 'right' } })
    const advice = await adviceOn({ mqttUrl: url, mqttUsername: 'yard', mqttPassword: 'wrong' })
    expect(advice).toMatch(/^.*Not authorized.*--mqtt-password.*$/)
  })

  it.each([
    ['is not there', () => `http://${nobody}`],
    ['does not speak TLS', () => service.url.replace('http', 'https')],
    ['is some other server', () => service.url],
  ])('an InfluxDB that %s', async (_, url) => {
    expect(await adviceOn({ influxUrl: url() })).toMatch(/^.*InfluxDB.*Check --influx-url.*$/)
  })
})

it.each([
  ['apply, to nobody', () => ['apply', yardFile, '--url', `http://${nobody}`, '--token', service.token.qa], 'Check --url'],
  ['apply, with a bad token', () => ['apply', yardFile, '--url', service.url, '--token', 'wrong'], 'token create.*--token'],
  ['simulate, to nobody', () => ['simulate', '--mqtt-url', `mqtt://${nobody}`], 'Check --mqtt-url'],
  ['simulate, with a bad token', () => ['simulate', '--mqtt-url', service.mqttUrl, '--token', 'wrong'], 'device token as --token'],
])('%s, ends with one line', async (_, args, advice) => {
  expect(await hullwatch(args())).toMatchObject({ code: 1, stderr: expect.stringMatching(`^error: .*${advice}.*\n$`) })
})

it("takes the API's own address as --url", async () => {
  expect(await hullwatch(['apply', yardFile, '--url', `${service.url}/api/v1/`, '--token', service.token.qa])).toMatchObject({ code: 0 })
})
