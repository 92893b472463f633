import { describe, expect, it } from 'vitest'
import { DAY_MS, iso } from '../../../rules/time.ts'
import { entryHash } from '../../../services/store/ledger.ts'
import { openFloor } from '../../support/floor.ts'
import { DINGHY, moulding, POWDER, START, YARD } from '../../support/yard.ts'

const later = { now: START + DAY_MS }
const hotReading = { ts: iso(START + 305_000), sensor: 'keel', mould_temp_c: 172 }

async function withSealedRun() {
  const floor = openFloor(later)
  await floor.send(...moulding().batches())
  floor.wait(1)
  return floor
}

describe('verdict revisions', () => {
  it('do not change when everything is sent again', async () => {
    const floor = await withSealedRun()
    const head = floor.core.ledger.head()
    await floor.send(...moulding().messages())
    floor.core.apply(YARD, 'qa')
    floor.wait(1)
    expect(floor.core.ledger.head()).toEqual(head)
  })

  it('gain one for late evidence, and keep the old', async () => {
    const floor = await withSealedRun()
    await floor.publish('oven-a', 'readings', hotReading)
    expect(floor.core.runs.get('R-1')).toMatchObject({ revision: 2, verdict: 'nonconforming' })
    expect(floor.core.runs.revision('R-1', 1)).toMatchObject({ revision: 1, verdict: 'conforming' })
  })

  it('catch up with evidence that came just before a crash', async () => {
    const floor = await withSealedRun()
    await floor.publish('oven-a', 'readings', hotReading)
    floor.restart()
    floor.wait(1)
    expect(floor.core.ledger.latest('verdict', 'R-1').body).toMatchObject({ revision: 2, verdict: 'nonconforming' })
    expect(floor.alarms()).toMatchObject([{ rule: 'roto.temperature', late: true }])
  })

  it('follow a corrected lot, and never list the run as conforming meanwhile', async () => {
    const floor = await withSealedRun()
    floor.core.apply({ lots: [{ ...POWDER, recycled: true }] }, 'qa')
    expect(floor.core.runs.list({ limit: 10 }).items).toMatchObject([{ revision: 2, verdict: 'nonconforming' }])
  })

  it('wait while a run that can still be saved is reviewed', async () => {
    const floor = await withSealedRun()
    await floor.send(...moulding({ id: 'R-2', start: later.now - 60_000, until_s: 59 }).batches())
    floor.wait(1)
    const reviewed = []
    floor.core.runs.observers.push({ judged: ({ id }) => reviewed.push(id) })
    floor.core.apply({ lots: [{ ...POWDER, recycled: true }] }, 'qa')
    floor.wait(1)
    expect([...new Set(reviewed)]).toEqual(['R-2', 'R-1'])
  })

  it('ignore a recipe revision that came into force afterwards', async () => {
    const floor = await withSealedRun()
    const applied = floor.core.apply(
      { recipes: [{ ...DINGHY, powder_kg: 40, approval: { reference: 'APP-2', date: '2026-05-12' } }] },
      'qa',
    )
    expect(applied.updated).toEqual([{ kind: 'recipe', id: DINGHY.id, revision: 2 }])
    expect(floor.core.runs.get('R-1')).toMatchObject({ revision: 1, verdict: 'conforming', recipe: { revision: 1 } })
  })
})

describe('two runs on one moulder', () => {
  const verdicts = async (...runs) => {
    const floor = openFloor(later)
    for (const run of runs) await floor.send(...run.batches())
    return ['R-1', 'R-2'].map((id) => floor.core.runs.get(id).verdict)
  }
  const second = (s) => moulding({ id: 'R-2', start: START + s * 1000 })

  it.for([
    ['back to back', moulding(), second(1500), ['conforming', 'conforming']],
    ['the first never ends', moulding({ until_s: 1499 }), second(3000), ['incomplete', 'conforming']],
    ['both claim the same readings', moulding(), second(0), ['incomplete', 'incomplete']],
  ])('%s, whichever arrives first', async ([, a, b, expected]) => {
    expect(await verdicts(a, b)).toEqual(expected)
    expect(await verdicts(b, a)).toEqual(expected)
  })
})

describe('the yard document', () => {
  it('is applied whole or not at all, with errors by path', () => {
    const { core } = openFloor()
    const document = {
      lots: [{ ...POWDER, id: 'NEW' }],
      assets: [{ id: 'oven-a', kind: 'store' }],
      recipes: [{ ...DINGHY, waivers: { 'roto.time': 'no clock' } }],
    }
    expect(() => core.apply(document, 'qa')).toThrow(/^assets\[0\]\.kind: .*; recipes\[0\]\.waivers\.roto\.time: cannot be waived$/)
    expect(() => core.apply({ lots: [{ ...POWDER, recyled: true }] }, 'qa')).toThrow('lots[0].recyled: is not a known field')
    expect(core.yard.lots.get('NEW')).toBeUndefined()
  })
})

describe('the ledger', () => {
  it('chains registers, events and verdicts, with who wrote them, and refuses changes', async () => {
    const { core } = await withSealedRun()
    const entries = core.db.sql('SELECT * FROM ledger ORDER BY seq').all()
    expect(entries.map((entry, i) => entryHash(entries[i - 1]?.hash ?? '', entry))).toEqual(entries.map(({ hash }) => hash))
    expect(entries.map(({ kind, actor }) => `${kind} by ${actor}`)).toEqual(
      expect.arrayContaining(['lot by qa', 'recipe by qa', 'event by plc', 'verdict by hullwatch']),
    )
    expect(() => core.db.sql("UPDATE ledger SET actor = 'x'").run()).toThrow('append-only')
    expect(() => core.db.sql('DELETE FROM ledger').run()).toThrow('append-only')
  })
})
