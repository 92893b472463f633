import { setTimeout as sleep } from 'node:timers/promises'
import { describe, it } from 'vitest'
import { seeded } from '../../simulators/random.ts'
import { needs, startInfluxd, startMosquitto } from '../support/processes.ts'
import { readingsIn, simulateShift } from './shift.ts'
import { inParts, readingsStored, startTrial, untilStored } from './trial.ts'

// `npm run soak` sets these.
const { SOAK_KILLS, SOAK_SEED: seed = '1' } = process.env
const KILLS = Number(SOAK_KILLS ?? 6)
const MESSAGES_PER_KILL = 600
const BROKERS = [
  { broker: 'embedded', kills: Math.ceil(KILLS / 2) },
  { broker: 'Mosquitto', kills: Math.floor(KILLS / 2) },
]

describe.skipIf(needs('mosquitto', 'influxd'))('SIGKILL under load', () => {
  const shift = simulateShift(seed, BROKERS[0].kills * MESSAGES_PER_KILL)

  it.concurrent.for(BROKERS)(
    '$broker broker, $kills kills',
    { timeout: KILLS * 15_000 + 60_000 },
    async ({ broker, kills }, { expect }) => {
      const random = seeded(seed, broker)
      const { url: influxUrl } = await startInfluxd()
      const mqttUrl = broker === 'Mosquitto' ? (await startMosquitto()).url : undefined
      const trial = await startTrial(shift, { mqttUrl, influxUrl })
      let [sent, mid_stream] = [0, 0]
      for (const part of inParts(shift.messages, kills)) {
        const readings = readingsIn(part).length
        trial.publisher.send(part)
        await untilStored(trial.service, sent + 1 + random.uniform() * readings * 0.6)
        // Otherwise every kill would come just after a commit, when the least is at stake.
        await sleep(random.uniform() * 10)
        await trial.service.kill()
        sent += readings
        if (readingsStored(trial.service) < sent) mid_stream++
        await trial.revive()
      }
      const counts = await trial.expectIntact({ influxUrl })
      expect(mid_stream).toBeGreaterThan(0)
      if (SOAK_KILLS) console.table({ [broker]: { seed, kills, mid_stream, ...counts } })
    },
  )
})
