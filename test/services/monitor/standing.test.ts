import { describe, expect, it } from 'vitest'
import { DAY_MS, iso } from '../../../rules/time.ts'
import { openFloor } from '../../support/floor.ts'
import { START, YARD } from '../../support/yard.ts'

const yard = { ...YARD, assets: YARD.assets.filter(({ id }) => id === 'layup-hall' || id === 'oven-a') }

async function climate(floor, ...values) {
  for (const value of values) {
    await floor.publish(
      'layup-hall',
      'readings',
      ['bench', 'gantry'].map((sensor) => ({ sensor, air_temp_c: 21, rh_pct: 60, ...value })),
    )
    floor.wait(20)
  }
}

describe('a lamination zone', () => {
  it('raises nothing on its limits', async () => {
    const floor = openFloor({ yard })
    await climate(floor, { air_temp_c: 18, rh_pct: 80 }, { air_temp_c: undefined, air_temp_f: 64.4 })
    expect(floor.alarms()).toEqual([])
  })

  it('raises one alarm for each limit, whichever sensors break it', async () => {
    const floor = openFloor({ yard })
    await climate(floor, { air_temp_c: 17.9 }, { rh_pct: 80.1, air_temp_c: 17 })
    expect(floor.alarms()).toMatchObject([
      { rule: 'zone.air_temp', value: 17.9, limit: 18, sensors: ['bench', 'gantry'] },
      { rule: 'zone.humidity', value: 80.1, limit: 80 },
    ])
  })

  it('clears only beyond the deadband and after the delay', async () => {
    const floor = openFloor({ yard })
    await climate(floor, { rh_pct: 81 }, ...Array(5).fill({ rh_pct: 79.5 }), { rh_pct: 78 }, { rh_pct: 78 })
    expect(floor.alarms()).toMatchObject([{ state: 'active_unacked' }])
    await climate(floor, { rh_pct: 78 })
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked' }])
  })

  it('gives one late alarm for a backlog that crosses the limit many times', async () => {
    const floor = openFloor({ yard, now: START + DAY_MS })
    const backlog = Array.from({ length: 100 }, (_, i) => ({
      ts: iso(START + i * 60_000),
      sensor: 'bench',
      rh_pct: i % 10 === 3 ? 90 : 60,
    }))
    await floor.publish('layup-hall', 'readings', backlog)
    expect(floor.alarms()).toMatchObject([{ late: true, raised_at: iso(START + 180_000), state: 'cleared_unacked' }])
  })

  it('does not let old good readings clear a current alarm', async () => {
    const floor = openFloor({ yard, now: START + DAY_MS })
    await climate(floor, { rh_pct: 85 }, { ts: iso(START) }, { ts: iso(START + 600_000) })
    expect(floor.alarms()).toMatchObject([{ state: 'active_unacked', late: false }])
  })
})

describe('sensors', () => {
  it('are silent after their gap, stay so across a restart, and recover with a reading', async () => {
    const floor = openFloor({ yard })
    await climate(floor, {})
    floor.wait(1780)
    expect(floor.alarms()).toEqual([])
    floor.wait(1)
    floor.restart()
    floor.wait(10)
    expect(floor.alarms()).toMatchObject([{ rule: 'sensor.silent', state: 'active_unacked', sensors: ['bench', 'gantry'] }])
    await climate(floor, {})
    expect(floor.pushed.map(({ state }) => state)).toEqual(['active_unacked', 'cleared_unacked'])
  })

  it('are not blamed for the time that the service was down', async () => {
    const floor = openFloor({ yard })
    await climate(floor, {})
    floor.restart(7200)
    floor.wait(600)
    expect(floor.alarms()).toEqual([])
  })

  it('raise a fault, not an excursion, for an impossible value', async () => {
    const floor = openFloor({ yard })
    await climate(floor, { air_temp_c: -127 })
    expect(floor.alarms()).toMatchObject([{ rule: 'sensor.fault', value: -127, state: 'active_unacked' }])
    await climate(floor, {}, {}, {})
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked' }])
  })
})
