import { beforeAll, describe, expect, test } from 'vitest'
import { needs, startMosquitto } from '../support/processes.ts'
import { hullwatch, startTestService, type TestService } from '../support/service.ts'

async function register(service: TestService, flags: string[]) {
  const { stdout } = await hullwatch(['simulate', '--mqtt-url', service.mqttUrl, '--print-yard', ...flags])
  await service.json('/apply', JSON.parse(stdout))
}

const verdicts = async (service: TestService, query = '') =>
  (await service.json(`/runs${query}`)).items.map(({ verdict }) => verdict).toReversed()

describe('against the embedded broker', () => {
  let service: TestService
  const simulate = (...flags: string[]) => hullwatch(['simulate', '--mqtt-url', service.mqttUrl, '--token', service.token.device, ...flags])
  beforeAll(async () => {
    service = await startTestService()
  })

  test('finished cycles get the verdicts that their faults call for', async () => {
    await register(service, [])
    const { code, stdout } = await simulate('--fault', 'none,overrun,broken-probe', '--cycles', '4', '--backdate', 'all')
    expect([code, stdout.match(/run\.ended/g).length]).toEqual([0, 4])
    await expect.poll(() => verdicts(service)).toEqual(['conforming', 'nonconforming', 'incomplete', 'conforming'])
  })

  test.each([
    ['butt-fusion', 'cold-melt'],
    ['hot-cure', 'failed-element'],
  ])('%s conforms, but not after %s', async (machine, fault) => {
    await register(service, ['--machine', machine, '--asset', machine])
    await simulate('--machine', machine, '--asset', machine, '--fault', `none,${fault}`, '--cycles', '2', '--backdate', 'all')
    await expect.poll(() => verdicts(service, `?asset=${machine}`)).toEqual(['conforming', 'nonconforming'])
  })

  test.each([
    ['shop', 'rainy-spell', 'zone.humidity'],
    ['store', 'failed-chiller', 'store.temp'],
    ['hdpe-stock', 'hot-exhaust', 'hdpe.service_temp'],
  ])('a %s is quiet for a week, and %s raises %s', async (machine, fault, rule) => {
    const alarmsAfter = async (asset: string, faults: string) => {
      await register(service, ['--machine', machine, '--asset', asset])
      await simulate('--machine', machine, '--asset', asset, '--fault', faults, '--interval', '900', '--cycles', '7', '--backdate', 'all')
      return [...new Set((await service.json(`/alarms?asset=${asset}`)).items.map((alarm) => alarm.rule))]
    }
    expect([await alarmsAfter(`${machine}-a`, 'none'), await alarmsAfter(`${machine}-b`, `none,${fault}`)]).toEqual([[], [rule]])
  })

  test.each([
    ['--machine store --fault hot-spot', '"hot-spot" is not one of none, failed-chiller'],
    ['--fault gremlins', '"gremlins" is not one of none, hot-spot'],
    ['--cycles 0', 'whole number from 1'],
    ['--backdate 20', 'such as 90s'],
    ['--backdate all', 'needs --cycles'],
    ['--backdate 400d', 'at most 366 days'],
    ['--asset a/b', 'cannot hold /'],
    ['--token wrong', 'Connection refused'],
  ])('%s is refused with its cause', async (flags, cause) => {
    expect(await simulate(...flags.split(' '))).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(cause) })
  })
})

test.skipIf(needs('mosquitto'))('a rock-and-roll cycle reaches another site through Mosquitto', async () => {
  const { url } = await startMosquitto({ users: { plc: 'secret' } })
  const service = await startTestService({ site: 'north', mqttUrl: url, mqttUsername: 'plc', mqttPassword: 'secret' })
  const moulder = ['--site', 'north', '--asset', 'oven 2', '--machine', 'rock-and-roll']
  await register(service, moulder)
  await expect.poll(async () => (await fetch(`${service.url}/readyz`)).ok).toBe(true)
  const login = ['--mqtt-url', url, '--mqtt-username', 'plc', '--mqtt-password', 'secret']
  await hullwatch(['simulate', ...login, ...moulder, '--cycles', '1', '--backdate', '3h'])
  await expect.poll(() => verdicts(service)).toEqual(['conforming'])
})
