import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { judge } from '../../../rules/judge.ts'
import { HOUR_MS, iso } from '../../../rules/time.ts'
import { ZoneClimate } from '../../../rules/zone-climate.ts'
import { statusOfZone } from '../../../rules/zone-status.ts'
import { zoneStatus } from '../../../services/monitor/zone-status.ts'
import { openFloor } from '../../support/floor.ts'
import { CURE_OVEN, HALL, type LaminationOptions, lamination, spell } from '../../support/lamination.ts'
import { messageOf, type SampleRun, START, tracesOf } from '../../support/yard.ts'

type Floor = ReturnType<typeof openFloor>
const at = (h: number): number => START + h * HOUR_MS

/** Sends what happens after one hour and up to another, each at its time. The clock jumps, so that a week takes moments. */
async function play(floor: Floor, runs: SampleRun[], after_h: number, to_h: number) {
  const items = [...(runs[0]?.readings ?? []), ...runs.flatMap(({ events }) => events)].filter(
    ({ ts }) => ts > at(after_h) && ts <= at(to_h),
  )
  for (const ts of [...new Set(items.map((item) => item.ts))].sort((a, b) => a - b)) {
    floor.skipTo(ts)
    await floor.send(...items.filter((item) => item.ts === ts).map((item) => messageOf([item])))
    floor.wait(1)
  }
}

/** A floor at the start of lay-up, which has the day before it on record. */
async function afterPreheat(run: SampleRun) {
  const floor = openFloor({ now: at(-0.25), yard: run.yard })
  await floor.send(messageOf(run.readings.filter(({ ts, asset }) => ts < START && asset === HALL.id)))
  return floor
}

describe('runs that share a zone', () => {
  it('get one alarm between them, and their own verdicts, over a week with restarts', async () => {
    const first = lamination({ step_s: 1800, until_h: 240, air: spell(20, 22, 17, 23), rh: spell(30, 31, 86, 55) })
    const runs = [first, lamination({ id: 'L-2', start: at(10) }), lamination({ id: 'L-3', start: at(60) })]
    const floor = await afterPreheat(first)
    for (const [after_h, to_h] of [
      [-0.25, 21],
      [21, 100],
      [100, 240],
    ] as const) {
      await play(floor, runs, after_h, to_h)
      floor.restart(60)
    }
    expect(runs.map(({ id }) => floor.core.runs.get(id)?.verdict)).toEqual(['nonconforming', 'nonconforming', 'conforming'])
    expect(floor.alarms().map(({ rule, runs, state }) => [rule, runs, state])).toEqual([
      ['zone.air_temp', ['L-1', 'L-2'], 'cleared_unacked'],
      ['zone.humidity', ['L-1', 'L-2'], 'cleared_unacked'],
    ])
  })

  it('conform, as a new revision, once late climate data fills the gap', async () => {
    const run = lamination()
    const floor = openFloor({ now: at(180) })
    const isLate = ({ ts }: { ts: number }) => ts > at(-20) && ts < at(-10)
    await floor.send(messageOf(run.readings.filter((reading) => !isLate(reading))), messageOf(run.events))
    expect(floor.core.runs.get(run.id)).toMatchObject({ verdict: 'incomplete', revision: 1 })
    await floor.send(messageOf(run.readings.filter(isLate)))
    expect(floor.core.runs.get(run.id)).toMatchObject({ verdict: 'conforming', revision: 2 })
    expect(floor.core.runs.revision(run.id, 1)?.verdict).toBe('incomplete')
  })
})

describe('live alarms', () => {
  const HOT: LaminationOptions['recipe'] = { cure: { oven: CURE_OVEN.id, duration_s: 7200, curve: [[0, 60]] } }
  it.each<[string, string, LaminationOptions]>([
    ['a swing', 'lam.temp_swing', { air: spell(3, 3.5, 34, 23, 'gantry') }],
    ['a wet mould', 'lam.condensation', { surface: spell(3, 3.5, 12, 22) }],
    ['a mould near the dew point', 'lam.condensation', { surface: spell(3, 3.5, 15, 22) }],
    ['a cool corner of the oven', 'lam.cure', { recipe: HOT, curing_h: 2.75, oven: spell(3, 3.5, 50, 60, 'aft') }],
  ])('%s alarms once, at once, and clears after a restart', async (_, rule, options) => {
    const run = lamination(options)
    const floor = await afterPreheat(run)
    await play(floor, [run], -0.25, 3)
    expect(floor.alarms()).toMatchObject([{ rule, run: run.id, state: 'active_unacked', raised_at: iso(at(3)) }])
    floor.restart()
    await play(floor, [run], 3, 5)
    expect(floor.alarms()).toMatchObject([{ rule, state: 'cleared_unacked' }])
  })

  it('clears an alarm that outlasts the cure cycle, while the run stays open and failed', async () => {
    const run = lamination({ recipe: HOT, curing_h: 1, oven: (h) => (h < 2 ? 60 : 40) })
    const floor = await afterPreheat(run)
    await play(floor, [run], -0.25, 3.5)
    expect(floor.alarms()).toMatchObject([{ rule: 'lam.cure', state: 'cleared_unacked' }])
    expect(floor.core.runs.get(run.id)).toMatchObject({ verdict: 'nonconforming', ended_at: null })
  })

  it('does not pair a new temperature with the old humidity', async () => {
    const run = lamination({ air: (h) => (h < 3 ? 22 : 31), rh: (h) => (h < 3 ? 70 : 40), surface: () => 22 })
    const floor = await afterPreheat(run)
    await play(floor, [run], -0.25, 4)
    expect(floor.alarms()).toEqual([])
  })

  it('judges a hot cure again when its oven gains a recording point', async () => {
    const run = lamination({ recipe: HOT, oven: () => 60 })
    const floor = openFloor({ now: at(180), yard: run.yard })
    await floor.send(...run.batches())
    expect(floor.core.runs.get(run.id)?.verdict).toBe('conforming')
    floor.core.apply({ assets: [{ ...CURE_OVEN, sensors: [{ id: 'fore' }, { id: 'aft' }, { id: 'roof' }] }] }, 'qa')
    expect(floor.core.runs.get(run.id)?.verdict).toBe('incomplete')
  })
})

describe('zone status', () => {
  const statusOf = (floor: Floor) => zoneStatus(floor.core, HALL.id, Date.now())

  it.each([
    [{ removed: '2026-05-01' }, true],
    [{ installed: '2026-06-01' }, true],
    [{ installed: '2026-05-01' }, false],
  ])('with a silent instrument %j, safe to start is %s', async (service, safe) => {
    const floor = await afterPreheat(lamination({ zone: { sensors: [...(HALL.sensors ?? []), { id: 'spare', ...service }] } }))
    expect(statusOf(floor).safe_to_start).toBe(safe)
  })

  it('says why lay-up must wait and until when, reading the history only once', async () => {
    const climate = { ...lamination({ air: spell(1, 2, 16, 23, 'bench') }), events: [] }
    const floor = await afterPreheat(climate)
    const reads = vi.spyOn(floor.core.readings, 'traces')
    expect(statusOf(floor)).toMatchObject({ safe_to_start: true, safe_at: null, reasons: [], dew_point_margin_k: 9.52 })
    await play(floor, [climate], -0.25, 1)
    expect(statusOf(floor)).toMatchObject({ safe_to_start: false, safe_at: null, reasons: [expect.stringContaining('bench read 16 °C')] })
    await play(floor, [climate], 1, 25)
    expect(statusOf(floor)).toMatchObject({ safe_to_start: false, safe_at: iso(at(26) + 1) })
    await play(floor, [climate], 25, 26.25)
    expect(statusOf(floor).safe_to_start).toBe(true)
    floor.skipTo(at(27))
    expect(statusOf(floor)).toMatchObject({ safe_to_start: false, safe_at: null, dew_point_margin_k: null })
    expect(reads).toHaveBeenCalledTimes(1)
  })

  it('becomes safe when late data fills a gap', async () => {
    const floor = await afterPreheat(lamination({ air: spell(-9, -7, undefined, 23) }))
    expect(statusOf(floor).safe_at).toBe(iso(at(16.75)))
    await floor.send(messageOf(lamination({ until_h: -1 }).readings))
    expect(statusOf(floor).safe_to_start).toBe(true)
  })

  it.each([
    [3, 'lay_up', 48],
    [16, 'curing', 38],
    [54, 'holding', 0],
    [168, 'may_leave', 0],
  ])('at %d h a moulding is at the stage %s', async (h, stage, cure_left_h) => {
    const floor = openFloor({ now: at(h) })
    await floor.send(...lamination({ until_h: h }).batches())
    expect(statusOf(floor).cures).toMatchObject([{ run: 'L-1', stage, cure_left_h, may_leave_at: iso(at(168)) }])
  })

  it('agrees with lam.preheat, to the millisecond', () => {
    const trouble = fc.record({ from: fc.integer({ min: -100, max: -12 }), length: fc.nat(6), value: fc.constantFrom(17.9, 18, undefined) })
    const property = fc.property(trouble, fc.constantFrom('bench', undefined), fc.boolean(), ({ from, length, value }, sensor, listed) => {
      const zone = listed ? HALL : { ...HALL, sensors: [] }
      const { readings } = lamination({ air: spell(from / 4, (from + length) / 4, value, 23, sensor), until_h: 26 })
      const passesAt = (start: number) => {
        const { facts } = lamination({ zone, start, until_h: 0 })
        return judge(facts, tracesOf(readings)).findings.find(({ rule }) => rule === 'lam.preheat')?.status === 'pass'
      }
      const climate = new ZoneClimate({ asset: zone }, 18, tracesOf(readings.filter(({ ts }) => ts <= START)))
      const { safe_to_start, safe_at } = statusOfZone({ asset: zone }, climate, [], START)
      expect(safe_to_start).toBe(passesAt(START))
      if (!safe_to_start) expect([-1, 0].map((ms) => passesAt(Date.parse(safe_at ?? '') + ms))).toEqual([false, true])
    })
    fc.assert(property, { seed: 18, numRuns: 60 })
  })
})
