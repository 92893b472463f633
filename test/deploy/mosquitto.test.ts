// The shipped broker configuration and start-up script, on a real Mosquitto.
import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { userInfo } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { connect, connectAsync } from 'mqtt'
import { describe, expect, it, onTestFinished } from 'vitest'
import { parse } from 'yaml'
import { ROOT } from '../../scripts/run.js'
import { freePort, isListening } from '../support/ports.ts'
import { needs, programPath, startDaemon, tempFolder, until } from '../support/processes.ts'

const PASSWORDS = { hullwatch: `-a b:c$d"e'#`, device: 'floor-secret' }
const SECRETS = { MQTT_HULLWATCH_PASSWORD: PASSWORDS.hullwatch, MQTT_DEVICE_PASSWORD: PASSWORDS.device }
const READINGS = 'hullwatch/main/rm-1/readings'
const STATUS = 'hullwatch/main/rm-1/status'

/** Only the address and the system user differ from the container's. */
async function startShipped(secrets = {}) {
  const [config, folder, port] = [tempFolder(), tempFolder(), await freePort()]
  cpSync(join(ROOT, 'deploy/mosquitto'), config, { recursive: true })
  const file = join(config, 'mosquitto.conf')
  const shipped = readFileSync(file, 'utf8')
  expect(shipped.match(/^listener .*/gm)).toEqual(['listener 1883'])
  writeFileSync(file, shipped.replace('listener 1883', `user ${userInfo().username}\nlistener ${port} 127.0.0.1`))
  const env = { ...SECRETS, ...secrets, PATH: process.env.PATH + delimiter + dirname(programPath('mosquitto')) }
  const args = [join(config, 'start.sh'), folder]
  return startDaemon({ port, folder, url: `mqtt://127.0.0.1:${port}`, command: 'sh', args, env, ready: () => isListening(port) })
}

async function signIn(broker, username, options = {}) {
  const client = connect(broker.url, { username, password: PASSWORDS[username], reconnectPeriod: 0, ...options })
  onTestFinished(() => client.endAsync(true))
  const heard = []
  client.on('message', (topic, payload) => heard.push(`${topic} ${payload}`))
  await new Promise((resolve, reject) => client.once('connect', resolve).once('error', reject))
  return { client, heard, send: (topic, payload) => client.publishAsync(topic, payload, { qos: 1 }) }
}

describe.skipIf(needs('mosquitto', 'mosquitto_pub'))('the shipped Mosquitto', () => {
  it('refuses an anonymous client and a wrong password', async () => {
    const broker = await startShipped()
    await expect(connectAsync(broker.url, { reconnectPeriod: 0 })).rejects.toThrow('Not authorized')
    await expect(signIn(broker, 'hullwatch', { password: PASSWORDS.device })).rejects.toThrow('Not authorized')
  })

  it('does not start with an empty or a shared password', async () => {
    await expect(startShipped({ MQTT_DEVICE_PASSWORD: '' })).rejects.toThrow('MQTT_DEVICE_PASSWORD: must be set')
    await expect(startShipped({ MQTT_DEVICE_PASSWORD: PASSWORDS.hullwatch })).rejects.toThrow('must differ')
  })

  it('lets a device send readings and events and hear a status, but not set one', async () => {
    const broker = await startShipped()
    const [service, device] = [await signIn(broker, 'hullwatch'), await signIn(broker, 'device')]
    for (const { client } of [service, device]) await client.subscribeAsync('#', { qos: 1 })
    await device.send(STATUS, 'forged')
    await device.send(READINGS, '1')
    await device.send('hullwatch/main/rm-1/events', '2')
    await service.send(STATUS, 'real')
    await until(() => [service, device].every(({ heard }) => heard.includes(`${STATUS} real`)))
    expect(service.heard).toEqual([`${READINGS} 1`, 'hullwatch/main/rm-1/events 2', `${STATUS} real`])
    expect(device.heard).toEqual([`${STATUS} real`])
  })

  it('carries each documented device to the service, and only its commands back', async () => {
    const broker = await startShipped()
    const [service, device] = [await signIn(broker, 'hullwatch'), await signIn(broker, 'device')]
    for (const { client } of [service, device]) await client.subscribeAsync('#', { qos: 1 })
    const documented = readFileSync(join(ROOT, 'docs/devices.md'), 'utf8').match(/(?<=topic: )[^\s,]+/g)
    const topics = [...documented, 'tele/bay/LWT', 'bay-node/status', 'zigbee2mqtt/bridge/state', 'spBv1.0/g/DDATA/n/d']
    await device.send('spBv1.0/g/NCMD/n', 'forged')
    for (const topic of topics) await device.send(topic, '1')
    await service.send('spBv1.0/g/NCMD/n', 'real')
    await until(() => [service, device].every(({ heard }) => heard.includes('spBv1.0/g/NCMD/n real')))
    expect(service.heard).toEqual([...topics.map((topic) => `${topic} 1`), 'spBv1.0/g/NCMD/n real'])
    expect(device.heard).toEqual(['spBv1.0/g/NCMD/n real'])
  })

  it('holds 3,000 messages for the absent service, sent before and after a restart', async () => {
    const broker = await startShipped()
    const session = { clientId: 'service', clean: false }
    const first = await signIn(broker, 'hullwatch', session)
    await first.client.subscribeAsync('hullwatch/main/#', { qos: 1 })
    await first.client.endAsync()

    const payloads = Array.from({ length: 3000 }, (_, index) => String(index))
    const sendAll = async (batch) => {
      const device = await signIn(broker, 'device')
      await Promise.all(batch.map((payload) => device.send(READINGS, payload)))
      await device.client.endAsync()
    }
    await sendAll(payloads.slice(0, 1500))
    await broker.restart()
    await sendAll(payloads.slice(1500))

    const { heard } = await signIn(broker, 'hullwatch', session)
    await expect.poll(() => heard.length).toBe(payloads.length)
    expect(heard).toEqual(payloads.map((payload) => `${READINGS} ${payload}`))
  })

  it("passes the compose file's health check only while it runs", async () => {
    const broker = await startShipped()
    const [, check] = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8')).services.mosquitto.healthcheck.test
    expect(check).toContain('-p 1883')
    const command = check.replace('-p 1883', `-p ${broker.port}`).split('$$').join('$')
    const isHealthy = () => spawnSync('sh', ['-c', command], { env: { ...process.env, ...SECRETS } }).status === 0
    await until(isHealthy)
    await broker.stop()
    expect(isHealthy()).toBe(false)
  })
})
