import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { connectAsync } from 'mqtt'
import { expect, test } from 'vitest'
import { thisOrAnyPort } from '../../services/cli/demo.ts'
import { everyItem } from '../support/pages.ts'
import { freePort } from '../support/ports.ts'
import { spawnChild, stopChild, tempFolder, until } from '../support/processes.ts'
import { BINARY, hullwatch } from '../support/service.ts'

async function startDemo() {
  const temp = tempFolder()
  const env = { ...process.env, TMPDIR: temp }
  const child = spawnChild(process.execPath, [BINARY, 'demo', '--http-port', '0', '--mqtt-port', '0'], { env })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const printed = /(http:\S+)\/#token=(\S+).*export MQTT_PORT=(\d+) DEVICE_TOKEN=(\S+)\n/s
  const [, url, token, mqttPort, deviceToken] = await until(() => printed.exec(output), 60_000)
  const get = async (path: string) => (await fetch(`${url}/api/v1/${path}`, { headers: { authorization: `Bearer ${token}` } })).json()
  const items = (path: string) => everyItem(get, path)
  return { child, temp, items, mqttPort, deviceToken }
}

const STANDINGS = {
  'SIM-M1-0021': 'released conforming',
  'SIM-F1-0004': 'released conforming',
  'SIM-W1-0011': 'released conforming',
  'SIM-W1-0015': 'ready conforming',
  'SIM-M1-0042': 'on_hold nonconforming',
  'SIM-M2-0115': 'on_hold incomplete',
  'SIM-F1-0002': 'released conceded',
  'SIM-W1-0012': 'released repaired',
  'SIM-M1-0027': 'scrapped nonconforming',
  'SIM-W1-0016': 'in_production in_progress',
}

test('the demo opens in mid-shift with a month behind it, raises its first alarm live, takes a reading by hand and leaves nothing behind', async () => {
  const { child, temp, items, mqttPort, deviceToken } = await startDemo()
  const open = (await items('runs?limit=200')).filter(({ ended_at }) => ended_at === null)
  expect(open.map(({ asset, phases }) => `${asset} ${phases.at(-1)?.name ?? 'at work'}`).sort()).toEqual([
    'arm-1 sintering',
    'arm-2 mist',
    'bay-1 at work',
    'bay-1 curing',
    'bay-1 curing',
    'extruder-1 at work',
    'rocker-1 after_sintering',
  ])

  const vessels = await items('vessels?limit=200')
  const standing = (id: string) => vessels.filter((vessel) => vessel.id === id).map(({ state, verdict }) => `${state} ${verdict}`)[0]
  for (const [id, expected] of Object.entries(STANDINGS)) expect([id, standing(id)]).toEqual([id, expected])
  expect(await items('lots/SIM-PE-1/attachments')).toMatchObject([{ filename: 'SIM-CERT-PE-1.txt' }])

  const unanswered = async () => (await items('alarms')).filter(({ state }) => state !== 'cleared')
  await until(async () => (await unanswered()).some(({ rule }) => !rule.startsWith('warn.')), 60_000)
  const [alarm, warning] = await items('alarms?asset=arm-1')
  expect(warning).toMatchObject({ rule: 'warn.temperature', sensors: ['stern'], state: 'cleared' })
  expect(Date.parse(warning.raised_at)).toBeLessThan(Date.parse(alarm.raised_at))
  expect(await unanswered()).toMatchObject([{ rule: 'roto.temperature', asset: 'arm-1', sensors: ['stern'], late: false }])
  expect(await items('alarms?asset=resin-store')).toMatchObject([
    { rule: 'store.temp', note: expect.stringContaining('Simulated history') },
  ])
  expect(await items('rejects')).toEqual([])

  const device = await connectAsync(`mqtt://127.0.0.1:${mqttPort}`, { username: 'me', password: deviceToken })
  await device.publishAsync('hullwatch/main/bay-2/readings', '{"sensor":"hand","rh_pct":91}', { qos: 1 })
  await device.endAsync()
  await expect
    .poll(async () => (await unanswered()).filter(({ rule }) => rule === 'zone.humidity'))
    .toMatchObject([{ asset: 'bay-2', value: 91, state: 'active_unacked' }])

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
