import { describe, expect, it } from 'vitest'
import { freePort } from '../support/ports.ts'
import { needs, startInfluxd, startMosquitto } from '../support/processes.ts'
import { hullwatch } from '../support/service.ts'
import { readingsIn, runsIn, simulateShift } from './shift.ts'
import { compare, inParts, startTrial, untilStored } from './trial.ts'

const north = simulateShift('north')

describe.skipIf(needs('mosquitto'))('a second serve on the same folder', () => {
  it('is refused in one line, before it can take over the MQTT session', async () => {
    const broker = await startMosquitto()
    const trial = await startTrial(north, { mqttUrl: broker.url })
    const [first, second] = inParts(north.messages, 2)
    trial.publisher.send(first)
    const args = ['--data', trial.service.data, '--http-port', `${await freePort()}`, '--mqtt-url', broker.url]
    const { code, stderr } = await hullwatch(['serve', ...args])
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining('Another Hullwatch is already serving')]])
    trial.publisher.send(second)
    await trial.expectIntact()
    expect(broker.output().match(/New client connected .* as hullwatch-main/g)).toHaveLength(1)
  })
})

describe.skipIf(needs('mosquitto', 'influxd'))('two sites on one Mosquitto and one InfluxDB', () => {
  it('keep the same asset and run ids apart, also when one is killed', async () => {
    const south = simulateShift('south')
    expect(runsIn(south.messages)).toEqual(runsIn(north.messages))
    expect(compare(readingsIn(north.messages), readingsIn(south.messages)).foreign.length).toBeGreaterThan(500)
    const [{ url: mqttUrl }, { url: influxUrl }] = await Promise.all([startMosquitto(), startInfluxd()])
    const trials = await Promise.all(
      Object.entries({ north, south }).map(async ([site, shift]) => ({
        shift,
        ...(await startTrial(shift, { site, mqttUrl, influxUrl })),
      })),
    )
    for (const { publisher, shift } of trials) publisher.send(shift.messages)
    await untilStored(trials[0].service, 200)
    await trials[0].service.kill()
    await trials[0].revive()
    await Promise.all(trials.map((trial) => trial.expectIntact({ influxUrl })))
  })
})

it('the tally tells a lost, a doubled and a foreign item apart', () => {
  expect(compare(['a', 'b', 'c'], ['b', 'c', 'c', 'd'])).toEqual({ lost: ['a'], doubled: ['c'], foreign: ['d'] })
})
