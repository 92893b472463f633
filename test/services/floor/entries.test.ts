import { describe, expect, it } from 'vitest'
import { recordEvent } from '../../../services/floor/events.ts'
import { cancelJob, checkJob, getJob, JobRequest, jobOfRun, MAX_QUEUED, nextJob, queueJob } from '../../../services/floor/jobs.ts'
import { manualReadings, recordManualReadings } from '../../../services/floor/manual-readings.ts'
import { once } from '../../../services/floor/once.ts'
import { progressOf } from '../../../services/floor/progress.ts'
import { startJob } from '../../../services/floor/start-job.ts'
import { openFloor } from '../../support/floor.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, START, YARD } from '../../support/yard.ts'

const JOB = { asset: 'oven-a', vessel: 'H-1', recipe: 'dinghy-28', lots: ['PWD-26-05'], mould: 'MLD-2' }
const BY_HAND = { override_reason: 'Readings are taken by hand' }

function shift() {
  const floor = openFloor()
  const queue = (job = {}) => queueJob(floor.core, JobRequest.parse({ ...JOB, ...job }), 'Shift lead')
  const start = (id, how = {}) => startJob(floor.core, id, { run: 'R-1', ...how }, 'Shift lead')
  const enter = (type, fields = {}) => recordEvent(floor.core, 'oven-a', { type, run: 'R-1', ...fields }, 'Shift lead')
  return { floor, queue, start, enter, begin: () => start(queue().id, BY_HAND) }
}

describe('the job queue', () => {
  it('keeps its order over a restart, less what was cancelled', () => {
    const { floor, queue, start } = shift()
    const [first, second] = [queue(), queue({ vessel: 'H-2' }), queue({ vessel: 'H-3' })]
    cancelJob(floor.core, first.id, 'Wrong colour', 'Foreman')
    floor.restart()
    expect(nextJob(floor.core, 'oven-a')).toEqual(second)
    expect(nextJob(floor.core, 'oven-b')).toBeUndefined()
    expect(getJob(floor.core, first.id).cancelled).toMatchObject({ by: 'Foreman', reason: 'Wrong colour' })
    expect(() => start(first.id, BY_HAND)).toThrow('was cancelled by Foreman')
  })

  it('is bounded, and takes a hull once', () => {
    const { queue } = shift()
    queue()
    expect(queue).toThrow('vessel: H-1 is already in this queue')
    for (let count = 1; count < MAX_QUEUED; count++) queue({ vessel: `V-${count}` })
    expect(() => queue({ vessel: 'One more' })).toThrow('50 jobs waiting')
    expect(() => queue({ asset: 'cold-room' })).toThrow('asset: must be')
  })

  it('starts a no-go only with a reason, which excuses no finding', () => {
    const { floor, queue, start } = shift()
    const { id } = queue({ lots: ['NOT-A-LOT'] })
    expect(() => start(id)).toThrow(/override_reason: is required.*NOT-A-LOT/)
    expect(floor.core.runs.get('R-1')).toBeUndefined()
    start(id, { override_reason: 'The certificate is in the post' })
    const { override } = jobOfRun(floor.core, 'R-1').started
    expect(override.reason).toBe('The certificate is in the post')
    const { rule } = override.against.find(({ message }) => message.includes('NOT-A-LOT'))
    expect(floor.core.runs.get('R-1').findings.find((finding) => finding.rule === rule).status).toBe('unknown')
  })

  it('never starts on a busy moulder, and starts a job once', () => {
    const { floor, queue, start, begin } = shift()
    const job = begin()
    expect(start(job.id, BY_HAND)).toEqual(job)
    expect(floor.core.ledger.history('event', 'R-1')).toHaveLength(1)
    expect(() => start(queue({ vessel: 'H-2' }).id, { ...BY_HAND, run: 'R-2' })).toThrow('oven-a is busy with run R-1')
  })

  it('holds a light charge against a job, but not one still to be weighed', async () => {
    const { floor, queue } = shift()
    await floor.send(moulding({ until_s: 0 }).batches()[0])
    expect(checkJob(floor.core, queue()).reasons).toEqual([])
    expect(checkJob(floor.core, queue({ vessel: 'H-2', powder_kg: 20 })).reasons.map(({ rule }) => rule)).toEqual(['roto.powder'])
  })
})

describe('entries from the floor', () => {
  it('make a conforming hull with no device at all', () => {
    const { floor, begin, enter } = shift()
    const sample = moulding()
    begin()
    for (const powder_kg of [14, 14]) enter('powder.weighed', { powder_kg })
    const steps = sample.events.filter(({ type }) => type === 'phase.started' || type === 'run.ended')
    floor.wait(1)
    for (const item of [...steps, ...sample.readings].sort((a, b) => a.ts - b.ts)) {
      floor.wait((item.ts + 1000 - Date.now()) / 1000)
      if ('type' in item) enter(item.type, { phase: item.phase })
      else recordManualReadings(floor.core, 'oven-a', { sensor: item.sensor, [item.quantity]: item.value }, 'IR-2', 'Shift lead')
    }
    expect(floor.core.runs.get('R-1').verdict).toBe('conforming')
    floor.restart()
    expect(manualReadings(floor.core, 'oven-a', { from: 0, to: Number.POSITIVE_INFINITY })).toHaveLength(sample.readings.length)
  })

  it('are refused, with the cause, when they make no sense', () => {
    const { floor, begin, enter } = shift()
    begin()
    expect(() => enter('phase.started', { phase: 'cooling' })).toThrow('next phase of run R-1 is sintering, not cooling')
    expect(() => enter('resin.mixed', { resin_kg: 2 })).toThrow('has no resin.mixed')
    expect(() => enter('run.started')).toThrow('starts from a job')
    expect(() => enter('run.ended', { run: 'R-9' })).toThrow('run: there is no run')
    floor.wait(10)
    enter('phase.started', { phase: 'sintering' })
    expect(() => enter('phase.started', { phase: 'sintering' })).toThrow('already started')
    expect(() => enter('phase.started', { phase: 'after_sintering', ts: START + 5000 })).toThrow('before the latest event')
    expect(() => enter('powder.weighed', { powder_kg: 28 })).toThrow('past charging')
    expect(() => enter('run.ended')).toThrow('has not reached after_sintering')
    enter('run.aborted')
    expect(() => enter('run.ended')).toThrow('is closed')
    expect(floor.core.ledger.history('event', 'R-1')).toHaveLength(3)
  })

  it('narrow the window of after-sintering by what sintering overran', () => {
    const { floor, begin, enter } = shift()
    begin()
    floor.wait(10)
    enter('phase.started', { phase: 'sintering' })
    floor.wait(640)
    const { ts } = enter('phase.started', { phase: 'after_sintering' })
    expect(progressOf(floor.core.runs.read('R-1')).due).toEqual({ from: ts + 120_000, to: ts + 200_000 })
  })

  it('count once when tapped twice or retried after a restart, and twice for two bags', () => {
    const { floor, begin, enter } = shift()
    begin()
    const weigh = (request_id, powder_kg = 5) =>
      once(floor.core.db, { actor: 'Shift lead', request_id, content: powder_kg }, () => enter('powder.weighed', { powder_kg })).repeat
    expect([weigh('a'), weigh('b'), weigh(undefined), weigh(undefined)]).toEqual([false, false, false, true])
    floor.restart(600)
    expect([weigh('a'), weigh(undefined)]).toEqual([true, false])
    expect(() => weigh('a', 6)).toThrow('request_id: was used for another entry')
    expect(progressOf(floor.core.runs.read('R-1')).charge.weighed_kg).toBe(20)
  })
})

it('takes manual readings over HTTP, alarms on them, and names the field that is wrong', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const route = '/assets/cold-room/manual-readings'
  const entry = { instrument: 'TH-4', air_temp_f: 86, request_id: 'one' }
  for (const repeat of [false, true]) expect(await service.json(route, entry, service.token.supervisor)).toMatchObject({ repeat })
  const { items } = await service.json('/manual-readings?asset=cold-room', undefined, service.token.viewer)
  expect(items).toMatchObject([
    { asset: 'cold-room', sensor: 'main', quantity: 'air_temp_c', value: 30, by: 'supervisor', instrument: 'TH-4' },
  ])
  expect((await service.json('/series?asset=cold-room&quantity=air_temp_c')).points).toEqual([[items[0].ts, 30]])
  expect((await service.json(`/manual-readings?asset=cold-room&from=${items[0].ts + 1}`)).items).toEqual([])
  await expect.poll(async () => (await service.json('/alarms?asset=cold-room')).items.map(({ value }) => value)).toContain(30)

  for (const [field, value] of Object.entries({
    rh_pct: 400,
    surface_temp_c: 'warm',
    melt_temp_c: 200,
    colour: 'red',
    ts: 'noon',
    instrument: '',
  })) {
    const body = JSON.stringify({ instrument: 'TH-4', air_temp_c: 12, [field]: value })
    const response = await service.request(route, { method: 'POST', body, headers: { 'content-type': 'application/json' } })
    expect((await response.json()).errors.map(({ path }) => path)).toEqual([field])
  }
  expect((await service.json('/series?asset=cold-room&quantity=air_temp_c')).count).toBe(1)
})
