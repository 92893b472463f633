import { connectAsync } from 'mqtt'
import { describe, expect, it } from 'vitest'
import { isListening } from './ports.ts'
import { needs, startInfluxd, startMosquitto } from './processes.ts'

describe.skipIf(needs('mosquitto'))('the test broker', () => {
  it('comes back on the same port with its passwords', async () => {
    const broker = await startMosquitto({ users: { plc: 'secret' } })
    await broker.stop()
    expect(await isListening(broker.port)).toBe(false)
    await broker.start()
    await expect(connectAsync(broker.url, { reconnectPeriod: 0 })).rejects.toThrow('Not authorized')
    await (await connectAsync(broker.url, { username: 'plc', password: 'secret' })).endAsync()
  })
})

describe.skipIf(needs('influxd'))('the test InfluxDB', () => {
  it('keeps its databases over a restart', async () => {
    const influxd = await startInfluxd()
    await fetch(`${influxd.url}/query?q=CREATE DATABASE kept`, { method: 'POST' })
    await influxd.restart()
    expect(await (await fetch(`${influxd.url}/query?q=SHOW DATABASES`)).text()).toContain('kept')
    expect(influxd.output()).not.toMatch(/usage statistics/i)
  })
})
