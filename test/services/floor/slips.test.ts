import { describe, expect, it } from 'vitest'
import { DAY_MS, HOUR_MS, iso } from '../../../rules/time.ts'
import { AmendmentRequest, amendRun } from '../../../services/floor/amend.ts'
import { eventLog } from '../../../services/floor/event-log.ts'
import { openFloor } from '../../support/floor.ts'
import { moulding, START } from '../../support/yard.ts'

const at = (s) => iso(START + s * 1000)
const nameOf = (event) => event.phase ?? event.type
const changing = (name, fields) => ({ events: (all) => all.map((event) => (nameOf(event) === name ? { ...event, ...fields } : event)) })

async function recorded(runs, now = START + DAY_MS) {
  const floor = openFloor({ now })
  for (const run of runs) await floor.send(...run.batches())
  const log = (id = 'R-1') => eventLog(floor.core.ledger, id)
  return {
    floor,
    log,
    get: (id = 'R-1') => floor.core.runs.get(id),
    idOf: (name, id = 'R-1') => log(id).find(({ event, stands }) => stands && nameOf(event) === name).id,
    sequence: (id = 'R-1') => floor.core.runs.get(id).findings.find(({ rule }) => rule === 'run.sequence'),
    amend: (request, id = 'R-1') => amendRun(floor.core, id, AmendmentRequest.parse({ reason: 'Shift log', ...request }), 'QA lead'),
    runsOf: (vessel) => floor.core.runs.list({ vessel, limit: 10 }).items.map(({ id, verdict }) => [id, verdict]),
  }
}

describe('a run that never ends', () => {
  it('on a moulder is closed by the next run, and conforms once its end is added', async () => {
    const { get, sequence, amend } = await recorded([moulding({ until_s: 1499 }), moulding({ id: 'R-2', start: START + HOUR_MS })])
    expect([get().verdict, get('R-2').verdict]).toEqual(['incomplete', 'conforming'])
    expect(sequence().message).toMatch(/never ended; it was closed when run R-2 started .* Add its run.ended/)
    amend({ action: 'add', event: { type: 'run.ended', ts: at(1500) } })
    expect(get()).toMatchObject({ verdict: 'conforming', revision: 2, ended_at: at(1500) })
  })

  it.for([
    ['weld-bench', 'wps-butt-10', 12, { air_temp_c: 24 }],
    ['layup-hall', 'launch-7', 60 * 24, { sensor: 'bench', air_temp_c: 24 }],
  ])('on %s stays open, and alarms until its end is added', async ([asset, recipe, hours, reading]) => {
    const { floor, get, sequence, amend } = await recorded([], START + hours * HOUR_MS - 90_000)
    await floor.publish(asset, 'events', { type: 'run.started', run: 'R-1', ts: at(0), vessel: 'V-1', recipe })
    floor.wait(89)
    expect(floor.alarms('run.sequence')).toEqual([])
    floor.wait(3)
    expect(floor.alarms('run.sequence')).toMatchObject([{ state: 'active_unacked', message: expect.stringContaining('add its run.ended') }])
    await floor.publish(asset, 'readings', reading)
    expect([get().ended_at, sequence().status]).toEqual([null, 'unknown'])
    amend({ action: 'add', event: { type: 'run.ended', ts: at(600) } })
    expect([sequence().status, floor.alarms('run.sequence')[0].state]).toEqual(['pass', 'cleared_unacked'])
  })
})

it('a new run on a busy moulder leaves both in doubt until the wrong end is corrected', async () => {
  const first = moulding(changing('run.ended', { ts: START + 1530_000 }))
  const { get, sequence, amend, idOf } = await recorded([first, moulding({ id: 'R-2', start: START + 1510_000 })])
  expect(sequence().message).toMatch(/cannot be told apart.*Correct this end/)
  expect([get('R-2').verdict, sequence('R-2').message]).toEqual(['incomplete', expect.stringContaining('R-1 was still going')])
  amend({ action: 'correct', event: idOf('run.ended'), fields: { ts: at(1500) } })
  expect([get().verdict, get('R-2').verdict]).toEqual(['conforming', 'conforming'])
})

it.for(['oven-a', 'oven-b'])('a run id used again on %s shows on both vessels until it is split off', async (asset) => {
  const again = moulding({ asset, vessel: 'V-2', start: START + HOUR_MS })
  const { floor, get, sequence, amend, log, runsOf } = await recorded([moulding(), again])
  expect(sequence().message).toMatch(/used again.* for vessel V-2.*Move the later events/)
  expect([get().reuses, runsOf('V-2')]).toMatchObject([[{ vessel: 'V-2', asset }], [['R-1', 'incomplete']]])
  expect(floor.core.vessels.get('V-2').state).toBe('on_hold')
  expect(() => floor.core.vessels.release('V-2', {}, 'qa')).toThrow('already in use')
  const events = log().flatMap(({ id, event }) => (event.ts >= at(3600) ? id : []))
  amend({ action: 'move', events, to_run: 'R-1b' })
  await floor.send(...again.batches())
  expect(floor.core.vessels.get('V-2').state).toBe('in_production')
  expect([runsOf('V-R-1'), runsOf('V-2')]).toEqual([[['R-1', 'conforming']], [['R-1b', 'conforming']]])
  expect([get().amendments, get('R-1b').amendments]).toMatchObject([[{ to_run: 'R-1b' }], [{ from_run: 'R-1' }]])
})

it('phases out of order are named, and put right by correcting the time', async () => {
  const { get, sequence, amend, idOf } = await recorded([moulding(changing('after_sintering', { ts: START + 900_000 }))])
  expect(sequence().message).toMatch(/out of order.*Correct the time/)
  amend({ action: 'correct', event: idOf('after_sintering'), fields: { ts: at(600) } })
  expect(get().verdict).toBe('conforming')
})

it('a run on an unknown asset waits in the rejects, and is taken when sent again', async () => {
  const run = moulding({ asset: 'oven-z' })
  const { floor, get } = await recorded([run])
  expect(get()).toBeUndefined()
  expect(floor.core.rejects.list({ limit: 1 }).items[0].reason).toContain('unknown asset "oven-z": add it to the yard document')
  floor.core.apply(run.yard, 'qa')
  await floor.send(...run.batches())
  expect(get().verdict).toBe('conforming')
})

it('a wrong weighing fails until corrected, and the old record and event stay', async () => {
  const { floor, get, amend, idOf, log } = await recorded([moulding({ powder: [2.8] })])
  const [before, wrong] = [get(), idOf('powder.weighed')]
  amend({ action: 'correct', event: wrong, fields: { powder_kg: 28 }, reason: 'Scale ticket says 28.0' })
  floor.restart()
  const note = { by: 'QA lead', reason: 'Scale ticket says 28.0', action: 'correct' }
  expect(get()).toMatchObject({ verdict: 'conforming', revision: 2, amendments: [note] })
  expect(get().evidence.facts).not.toBe(before.evidence.facts)
  expect(floor.core.runs.revision('R-1', 1).verdict).toBe('nonconforming')
  expect(log().filter(({ event }) => event.type === 'powder.weighed')).toMatchObject([
    { event: { powder_kg: 2.8 }, sent_by: 'plc', stands: false, amendments: [{ ...note, replaced_by: idOf('powder.weighed') }] },
    { event: { powder_kg: 28 }, sent_by: 'QA lead', stands: true, amendments: [{ ...note, replaces: wrong }] },
  ])
})

it('a corrected vessel number moves the run, and observers learn which vessel it left', async () => {
  const { floor, amend, idOf, runsOf } = await recorded([moulding({ vessel: 'V-71' })])
  const moves = []
  floor.core.runs.observers.push({ changed: (run, before) => moves.push([before.vessel, run.start.vessel]) })
  amend({ action: 'correct', event: idOf('run.started'), fields: { vessel: 'V-17' } })
  expect([moves, runsOf('V-71'), runsOf('V-17')]).toEqual([[['V-71', 'V-17']], [], [['R-1', 'conforming']]])
})

describe('an amendment', () => {
  it('holds when the device sends the voided event again, and can itself be undone', async () => {
    const run = moulding({ powder: [28, 28] })
    const { floor, get, amend, idOf } = await recorded([run])
    const weighed = () => get().findings.find(({ rule }) => rule === 'roto.powder').details.weighed_kg
    amend({ action: 'void', events: [idOf('powder.weighed')] })
    await floor.send(...run.batches())
    expect(weighed()).toBe(28)
    amend({ action: 'add', event: { type: 'powder.weighed', ts: at(0), powder_kg: 28 } })
    expect(weighed()).toBe(56)
  })

  it('that empties a mistyped run leaves it on record as withdrawn', async () => {
    const { get, amend, idOf, sequence, floor } = await recorded([moulding(changing('powder.weighed', { run: 'R-l' }))])
    expect(sequence('R-l').message).toContain('no run.started. Add the start, or move')
    amend({ action: 'move', events: [idOf('powder.weighed', 'R-l')], to_run: 'R-1' }, 'R-l')
    expect([get().verdict, get('R-l').verdict, floor.core.runs.open()]).toEqual(['conforming', 'aborted', []])
    expect(sequence('R-l').message).toContain('withdrawn')
  })

  it('leaves no alarm active on the asset that the run has left', async () => {
    const { floor, amend, idOf } = await recorded([], START)
    await floor.publish('oven-a', 'events', { type: 'run.started', run: 'R-1', ts: at(0), vessel: 'V-1', recipe: 'none' })
    floor.wait(10)
    expect(floor.core.alarms.activeOn('oven-a')).not.toEqual([])
    amend({ action: 'correct', event: idOf('run.started'), fields: { asset: 'oven-b' } })
    expect(floor.core.alarms.activeOn('oven-a')).toEqual([])
  })

  it.for([
    [{ fields: { mould_temp_c: 180 } }, 'fields.mould_temp_c: is a reading, and readings can never be amended'],
    [{ fields: { powder_kgs: 28 } }, 'fields.powder_kgs: is not a field of powder.weighed'],
    [{ fields: { powder_kg: -1 } }, 'fields.powder_kg:'],
    [{ fields: { powder_kg: 28 } }, 'changes nothing'],
    [{ fields: { ts: '2099-01-01T00:00:00Z' } }, 'fields.ts:'],
    [{ fields: { run: 'R-9' } }, 'move the event instead'],
    [{ fields: { asset: 'cold-room' } }, 'fields.asset: must be a registered moulder'],
    [{ fields: {}, remove: ['powder_kg'] }, 'fields.powder_kg: is required'],
    [{ fields: {}, event: 'abc' }, 'event: is not an event that stands'],
  ])('%j is refused, and nothing is written', async ([request, message]) => {
    const { floor, amend, idOf } = await recorded([moulding()])
    const head = floor.core.ledger.head()
    expect(() => amend({ action: 'correct', event: idOf('powder.weighed'), ...request })).toThrow(message)
    expect(floor.core.ledger.head()).toEqual(head)
  })
})
