import { describe, expect, it } from 'vitest'
import { needs, startInfluxd, startMosquitto, until } from '../support/processes.ts'
import { startChildService } from '../support/service.ts'
import { moulding } from '../support/yard.ts'

describe.skipIf(needs('mosquitto', 'influxd'))('through Mosquitto to InfluxDB', () => {
  it('judges, alarms and forwards a cycle over an InfluxDB outage with a kill of ours in the middle', async () => {
    const [mosquitto, influxd] = await Promise.all([startMosquitto({ users: { yard: 'secret' } }), startInfluxd()])
    const service = await startChildService({
      mqttUrl: mosquitto.url,
      mqttUsername: 'yard',
      mqttPassword: 'secret',
      influxUrl: influxd.url,
      influxBucket: 'floor',
    })
    await until(async () => (await fetch(`${service.url}/readyz`)).ok)
    const run = moulding({ offset: ({ s, sensor }) => (s === 900 && sensor === 'keel' ? 8 : 0) })
    await service.json('/apply', run.yard)
    const messages = run.messages()
    const publish = async (from, to) => {
      for (const { topic, payload } of messages.slice(from, to)) await service.publish(run.asset, topic.split('/')[3], payload)
    }
    const ask = async (q) =>
      (await (await fetch(`${influxd.url}/query?${new URLSearchParams({ db: 'floor', q })}`)).json()).results[0].series?.[0].values[0][1]
    const forwarded = () => ask('SELECT count(mould_temp_c) FROM reading')

    await publish(0, 150)
    await until(forwarded)
    await influxd.stop()
    await publish(150, 300)
    await service.kill()
    await publish(300, 450)
    await service.start()
    await publish(450)
    await expect.poll(() => service.json('/runs/R-1')).toMatchObject({ verdict: 'nonconforming', ended_at: expect.any(String) })
    await influxd.start()

    await expect.poll(forwarded).toBe(run.readings.filter(({ quantity }) => quantity === 'mould_temp_c').length)
    await expect.poll(() => ask("SELECT last(failed_rules) FROM run WHERE verdict = 'nonconforming'")).toBe('roto.temperature')
    expect((await service.json('/alarms')).items).toMatchObject([{ rule: 'roto.temperature', run: 'R-1' }])
  })
})
