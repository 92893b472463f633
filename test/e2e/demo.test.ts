import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { connectAsync } from 'mqtt'
import { expect, test } from 'vitest'
import { thisOrAnyPort } from '../../services/cli/demo.ts'
import { freePort, spawnChild, stopChild, tempFolder, until } from '../support/processes.ts'
import { BINARY, hullwatch } from '../support/service.ts'

async function startDemo() {
  const temp = tempFolder()
  const env = { ...process.env, TMPDIR: temp }
  const child = spawnChild(process.execPath, [BINARY, 'demo', '--http-port', '0', '--mqtt-port', '0'], { env })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const printed = /(http:\S+)\/#token=(\S+).*export MQTT_PORT=(\d+) DEVICE_TOKEN=(\S+)\n/s
  const [, url, token, mqttPort, deviceToken] = await until(() => printed.exec(output))
  const items = async (path: string) => {
    const response = await fetch(`${url}/api/v1/${path}`, { headers: { authorization: `Bearer ${token}` } })
    return (await response.json()).items
  }
  return { child, temp, items, mqttPort, deviceToken }
}

test('the demo opens in mid-shift, raises its first alarm live, takes a reading by hand and leaves nothing behind', async () => {
  const { child, temp, items, mqttPort, deviceToken } = await startDemo()
  const states = async () => (await items('runs')).map(({ asset, phases, verdict }) => [asset, phases.at(-1).name, verdict])
  await expect.poll(states).toEqual([
    ['arm-1', 'sintering', expect.any(String)],
    ['rocker-1', 'after_sintering', 'in_progress'],
    ['arm-2', 'cooling', 'in_progress'],
    ['arm-2', 'cooling', 'conforming'],
  ])

  await until(async () => (await items('alarms?asset=arm-1')).length, 60_000)
  expect(await items('alarms')).toMatchObject([{ rule: 'roto.temperature', asset: 'arm-1', sensors: ['stern'], late: false }])
  expect(await items('rejects')).toEqual([])

  const device = await connectAsync(`mqtt://127.0.0.1:${mqttPort}`, { username: 'me', password: deviceToken })
  await device.publishAsync('hullwatch/main/bay-1/readings', '{"sensor":"hand","rh_pct":91}', { qos: 1 })
  await device.endAsync()
  await expect.poll(() => items('alarms?asset=bay-1')).toMatchObject([{ rule: 'zone.humidity', value: 91, state: 'active_unacked' }])

  expect(readdirSync(temp)).toHaveLength(1)
  await stopChild(child, 'SIGINT')
  expect([child.exitCode, readdirSync(temp)]).toEqual([0, []])
})

test('closing its terminal removes the folder too', async () => {
  const { child, temp } = await startDemo()
  await stopChild(child, 'SIGHUP')
  expect([child.exitCode, readdirSync(temp)]).toEqual([0, []])
})

test('a busy default port gives way to a free one, but a busy port that was asked for is an error', async () => {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const busy = (server.address() as AddressInfo).port
  const free = await freePort()
  expect([await thisOrAnyPort('127.0.0.1', busy), await thisOrAnyPort('127.0.0.1', free)]).toEqual([0, free])

  const temp = tempFolder()
  const { code, stderr } = await hullwatch(['demo', '--http-port', `${busy}`, '--mqtt-port', '0'], { TMPDIR: temp })
  server.close()
  expect([code, stderr, readdirSync(temp)]).toEqual([1, expect.stringContaining(`${busy}`), []])
})
