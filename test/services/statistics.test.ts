import { expect, test } from 'vitest'
import { DAY_MS, HOUR_MS } from '../../rules/time.ts'
import group from '../../services/statistics/group.ts'
import overview from '../../services/statistics/overview.ts'
import { openSnapshot } from '../../services/workers/snapshot.ts'
import { openFloor } from '../support/floor.ts'
import { DINGHY, moulding, START } from '../support/yard.ts'

async function floorWith(...runs) {
  const floor = openFloor({ now: START + 5 * DAY_MS })
  for (const [i, options] of runs.entries())
    await floor.send(...moulding({ id: `R-${i}`, start: START + i * HOUR_MS, ...options }).batches())
  floor.wait(5)
  const ask = (task, input = {}) => {
    const snapshot = openSnapshot(floor.data)
    const answer = [...task({ from: 0, to: Date.now(), ...input }, () => snapshot)].at(-1)
    snapshot.close()
    return answer
  }
  return { floor, ask }
}

const DINGHIES = { recipe: DINGHY.id, revision: 1, mould: 'MLD-2' }

test('only a closed, conforming run that needed nothing is a first pass', async () => {
  const light = { powder: [27] }
  const { floor, ask } = await floorWith(
    {},
    light,
    light,
    { ...light, seconds: { cooling: 640 } },
    { powder: [] },
    { end: 'run.aborted' },
    { until_s: 60 },
  )
  floor.core.vessels.dispose('V-R-1', { kind: 'concession', reason: 'Thickness is sound', approval_reference: 'C-1' }, 'qa')
  floor.core.vessels.dispose('V-R-2', { kind: 'repair', reason: 'Doubler welded on' }, 'qa')
  expect(ask(overview)).toMatchObject({
    runs: 6,
    first_pass_pct: 16.667,
    outcomes: { first_pass: 1, conceded: 1, repaired: 1, nonconforming: 1, incomplete: 1, aborted: 1, scrapped: 0 },
    pareto: [
      { rule: 'roto.powder', runs: 3, share_pct: 75, cumulative_pct: 75 },
      { rule: 'roto.cooling', runs: 1, share_pct: 25, cumulative_pct: 100 },
    ],
  })
  expect(ask(group, DINGHIES).charts[0]).toMatchObject({ count: 4, left_out: 2, shortfall: 'too_few' })
  expect(ask(overview, { to: START })).toMatchObject({ runs: 1, first_pass_pct: 100 })
  expect(ask(overview, { to: START - 1 })).toMatchObject({ runs: 0, first_pass_pct: null })
})

test('a verdict that has not seen a late reading is not counted', async () => {
  const { floor, ask } = await floorWith({})
  await floor.publish('oven-a', 'readings', { ts: START + 305_000, sensor: 'keel', mould_temp_c: 172 })
  expect([floor.core.runs.index.isStale('R-0'), floor.core.runs.index.summary('R-0').verdict]).toEqual([true, 'conforming'])
  expect(ask(overview)).toMatchObject({ first_pass_pct: 0, pareto: [{ rule: 'roto.temperature' }] })
})

test('revisions and moulds are kept apart, each with its own limits', async () => {
  const events = (all) => all.map((event) => (event.mould ? { ...event, mould: 'MLD-3' } : event))
  const { floor, ask } = await floorWith({}, { events }, { start: START + 2 * DAY_MS, powder: [30] })
  floor.core.apply({ recipes: [{ ...DINGHY, powder_kg: 30, approval: { reference: 'APP-311', date: '2026-05-12' } }] }, 'qa')
  expect(ask(overview).groups.map(({ revision, mould, runs }) => `${revision} ${mould} ${runs}`)).toEqual([
    '1 MLD-2 1',
    '1 MLD-3 1',
    '2 MLD-2 1',
  ])
  expect(ask(group, DINGHIES).charts[0]).toMatchObject({ tolerance: { low: 27.72 }, points: [{ run: 'R-0' }] })
  expect(ask(group, { ...DINGHIES, revision: 2 }).charts[0]).toMatchObject({ tolerance: { low: 29.7 }, points: [{ run: 'R-2' }] })
})
