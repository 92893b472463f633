import { statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { DATABASE_FILE } from '../../services/store/database.ts'
import { needs, startInfluxd, startMosquitto, until } from '../support/processes.ts'
import { simulateShift } from './shift.ts'
import { isReady, limitFiles, strikeWhen } from './support.ts'
import { inParts, startTrial } from './trial.ts'

const shift = simulateShift('disk', 3000)

const AWAITS_VERDICT = 'SELECT id FROM runs WHERE stale AND ended_at IS NOT NULL'

describe.skipIf(process.platform !== 'linux' || needs('mosquitto', 'influxd'))('a disk that fills under a real process', () => {
  it.each(['embedded', 'Mosquitto'])('in mid-commit loses nothing, whether freed or killed first (%s broker)', async (broker) => {
    const trial = await startTrial(shift, { mqttUrl: broker === 'Mosquitto' ? (await startMosquitto()).url : undefined })
    const { service, publisher } = trial
    const [first, second] = inParts(shift.messages, 2)
    // Not a whole number of pages, so that the last write is torn.
    limitFiles(service.pid(), statSync(join(service.data, `${DATABASE_FILE}-wal`)).size + 30_001)
    publisher.send(first)
    await until(async () => !(await isReady(service)))
    expect(await (await fetch(`${service.url}/readyz`)).text()).toMatch(/disk is full/)
    if (broker === 'embedded') expect((await trial.tally()).lost).toEqual([])
    limitFiles(service.pid(), 'unlimited')
    await trial.caughtUp()
    await until(() => isReady(service))

    limitFiles(service.pid(), 0)
    publisher.send(second)
    await until(async () => !(await isReady(service)))
    await service.kill()
    await trial.revive()
    await trial.expectIntact()
  })

  it('before verdicts, alarms, the chain head and the InfluxDB cursor are written, has them all written once freed', async () => {
    const influx = await startInfluxd()
    const trial = await startTrial(shift, { influxUrl: influx.url }, strikeWhen(AWAITS_VERDICT, 'full disk'))
    const { service, publisher } = trial
    await influx.stop()
    publisher.send(shift.messages)
    const [, run] = await until(() => /struck at (.+)\n/.exec(service.output()))
    await influx.start()
    for (const complaint of ['Background work failed', 'chain head could not be written', 'our own disk'])
      await until(() => service.output().includes(complaint))
    expect((await fetch(`${service.url}/healthz`)).ok).toBe(true)
    // A verdict that cannot be sealed is not given out.
    expect((await service.request(`/runs/${run}`)).status).toBeGreaterThanOrEqual(500)
    limitFiles(service.pid(), 'unlimited')
    await trial.expectIntact({ influxUrl: influx.url })
  })
})
