import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { needs, startMosquitto, until } from '../support/processes.ts'
import { eventsIn, readingsIn, runsIn, simulateShift } from './shift.ts'
import { inParts, startTrial, undisturbed, untilStored } from './trial.ts'

const SESSION_LOST = 'has lost our session'
const shift = simulateShift('broker', 3000)

describe.skipIf(needs('mosquitto'))('Mosquitto restarted', () => {
  it('with its session loses nothing, in mid-stream or with a queue for an absent service', async () => {
    const broker = await startMosquitto()
    const trial = await startTrial(shift, { mqttUrl: broker.url })
    const [first, second, third] = inParts(shift.messages, 3)
    trial.publisher.send(first)
    await untilStored(trial.service, 100)
    await broker.restart()
    await trial.caughtUp()

    await trial.service.stop()
    await trial.publisher.deliver(second)
    await broker.restart()
    trial.publisher.send(third)
    await trial.revive()
    await trial.expectIntact()
    expect(trial.service.output()).not.toContain(SESSION_LOST)
  })

  it('without its session loses what it held and what came before we subscribed again, and no run with that gap passes', async () => {
    const broker = await startMosquitto()
    const trial = await startTrial(shift, { mqttUrl: broker.url })
    const minutes = (from, to) =>
      shift.messages.filter(({ ts }) => ts >= shift.messages[0].ts + from * 60_000 && ts < shift.messages[0].ts + to * 60_000)
    const [queued, unheard] = [minutes(2, 4), minutes(4, 6)]
    await trial.publisher.deliver(minutes(0, 2))
    await trial.caughtUp()

    await trial.service.stop()
    await trial.publisher.deliver(queued)
    await broker.stop('SIGKILL')
    rmSync(join(broker.folder, 'mosquitto.db'), { force: true })
    await broker.start()
    await trial.publisher.deliver(unheard)
    await trial.revive()
    await trial.publisher.deliver(minutes(6, Number.POSITIVE_INFINITY))

    const gone = [...queued, ...unheard]
    await expect.poll(trial.tally).toEqual({ lost: [...readingsIn(gone), ...eventsIn(gone)], doubled: [], foreign: [] })
    await until(() => trial.service.output().includes(SESSION_LOST))
    const [sound] = runsIn(shift.messages.filter(({ asset }) => asset === 'arm-1'))
    const expected = await undisturbed(shift)
    expect(expected.find(({ id }) => id === sound).verdict).toBe('conforming')
    expect((await trial.service.json(`/runs/${sound}`)).findings).toContainEqual(expect.objectContaining({ status: 'unknown' }))
    for (const { id, started_at, ended_at, verdict } of expected) {
      const hit = Date.parse(started_at) <= gone.at(-1).ts && Date.parse(ended_at) >= gone[0].ts
      const run = await trial.service.json(`/runs/${id}`)
      if (hit) expect(run.verdict, id).not.toBe('conforming')
      else expect(run.verdict, id).toBe(verdict)
    }
    await trial.stopAndVerify()
  })
})
