import { describe, expect, it, onTestFinished } from 'vitest'
import { calibrationsDue, lotDue, qualificationsDue, sectioningDue } from '../../../rules/catalogue/standing/due.ts'
import { HOUR_MS } from '../../../rules/time.ts'
import { watchDue } from '../../../services/registers/due.ts'
import { allMoulds } from '../../../services/registers/moulds.ts'
import { openFloor } from '../../support/floor.ts'
import { START, TIMEZONE } from '../../support/yard.ts'

const TODAY = '2026-05-11'
const lot = (expires, more = {}) => ({ id: 'R', material: 'resin', expires, ...more })
const welder = (...held) => ({ id: 'W', qualifications: held.map((one) => ({ method: 'extrusion', ...one })) })
const sensor = (id, valid_until, more = {}) => ({ id, calibrations: [{ date: '2024-01-01', valid_until }], ...more })
const arm = (...sensors) => ({ id: 'arm', kind: 'moulder', sensors })

describe('what is due', () => {
  it.each([
    ['2026-06-11', 0, 0],
    ['2026-06-10', 1, 1],
    ['2026-06-09', 1, 1],
    ['2026-04-11', 1, 1],
    ['2026-04-10', 0, 1],
  ])('with a last day of %s', (day, ofStock, ofSensors) => {
    expect(lotDue(lot(day), TODAY)).toHaveLength(ofStock)
    expect(qualificationsDue(welder({ valid_until: day }), TODAY)).toHaveLength(ofStock)
    expect(calibrationsDue(arm(sensor('a', day)), TODAY)).toHaveLength(ofSensors)
  })

  it('leaves out what has no date, is used up or is out of service', () => {
    expect([...lotDue(lot(undefined), TODAY), ...lotDue(lot(TODAY, { used_up: TODAY }), TODAY)]).toEqual([])
    expect(calibrationsDue(arm({ id: 'a' }, sensor('b', TODAY, { removed: '2026-05-10' })), TODAY)).toEqual([])
  })

  it.each([
    [{ valid_from: '2026-05-21' }, 0],
    [{ valid_from: '2026-05-22' }, 1],
    [{ method: 'hot_gas' }, 1],
  ])('counts a renewal only for the same method and with no day uncovered: %o', (renewal, count) => {
    expect(qualificationsDue(welder({ valid_until: '2028-05-20', ...renewal }, { valid_until: '2026-05-20' }), TODAY)).toHaveLength(count)
  })

  it('gives ten vessels of notice for a sectioning', () => {
    expect([11, 10, 9, 0].map((until_due) => sectioningDue('M', { vessels: 200 - until_due, until_due }).length)).toEqual([0, 1, 1, 1])
  })
})

describe('due alarms', () => {
  function watched(document, now = START) {
    const floor = openFloor({ now, yard: { timezone: TIMEZONE, ...document } })
    let stop = watchDue(floor.core)
    onTestFinished(() => stop())
    return {
      floor,
      change(change) {
        floor.core.apply(change, 'qa')
        floor.wait(1)
      },
      restart(down_s) {
        stop()
        floor.restart(down_s)
        stop = watchDue(floor.core)
      },
    }
  }

  it("come at the yard's midnight, once, outlast a restart and end when the lot is used up", () => {
    const { floor, change, restart } = watched({ lots: [lot('2026-06-10')] }, START - 8 * HOUR_MS - 120_000)
    floor.wait(119)
    expect(floor.alarms()).toEqual([])
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([{ rule: 'due.lot', asset: 'lot/R', priority: 'low', state: 'active_unacked' }])
    floor.core.alarms.ack(floor.alarms()[0].id, 'supervisor')
    restart(31 * 86_400)
    expect(floor.alarms()).toMatchObject([{ state: 'active_acked', message: 'Lot R expired at the end of 2026-06-10' }])
    change({ lots: [lot('2026-06-10', { used_up: '2026-06-11' })] })
    expect(floor.alarms()).toMatchObject([{ state: 'cleared' }])
  })

  it('name only the sensors that are still due', () => {
    const { floor, change } = watched({ assets: [arm(sensor('a', TODAY), sensor('b', TODAY))] })
    change({ assets: [arm(sensor('a', '2027-05-11'), { id: 'b' })] })
    expect(floor.alarms()).toMatchObject([
      { asset: 'arm', sensors: ['b'], message: `The calibration of sensor b expires at the end of ${TODAY}` },
    ])
    change({ assets: [arm({ id: 'a' }, sensor('b', '2027-05-11'))] })
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked' }])
  })

  it('end when a qualification is renewed', () => {
    const { floor, change } = watched({ welders: [welder({ valid_until: TODAY })] })
    change({ welders: [welder({ valid_until: TODAY }, { valid_until: '2028-05-11' })] })
    expect(floor.alarms()).toMatchObject([{ rule: 'due.qualification', state: 'cleared_unacked' }])
  })

  it('leave out a mould that is used for lamination', async () => {
    const { floor, change } = watched({ assets: [{ id: 'bay', kind: 'lamination_zone' }] })
    await floor.publish('bay', 'events', {
      type: 'run.started',
      ts: START,
      run: 'L-1',
      vessel: 'V-1',
      recipe: 'hull',
      lots: [],
      mould: 'M',
    })
    change({ moulds: [{ id: 'M', vessels_before: 195 }] })
    expect(allMoulds(floor.core)).toMatchObject([{ id: 'M', vessels: 196 }])
    expect(floor.alarms('due.sectioning')).toEqual([])
  })

  it('count the vessels that a mould made before Hullwatch', () => {
    const { floor } = watched({
      moulds: [
        { id: 'near', vessels_before: 190 },
        { id: 'far', vessels_before: 189 },
      ],
    })
    expect(floor.alarms()).toMatchObject([{ rule: 'due.sectioning', asset: 'mould/near' }])
  })
})
