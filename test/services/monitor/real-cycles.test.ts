import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Job } from '../../../rules/prestart.ts'
import { DAY_MS, HOUR_MS, iso } from '../../../rules/time.ts'
import { checkPrestart } from '../../../services/floor/prestart.ts'
import { MODELS } from '../../../simulators/models.ts'
import { MACHINES } from '../../../simulators/moulding/machines.ts'
import { batchesOf, cycleMessages, published } from '../../support/cycles.ts'
import { openFloor } from '../../support/floor.ts'
import { lamination } from '../../support/lamination.ts'
import { RANGED, startingAt } from '../../support/ranged.ts'
import { messageOf, moulding, POWDER, START } from '../../support/yard.ts'

const rulesIn = (floor) => floor.alarms().map(({ rule }) => rule)

async function watched(run, messages = run.messages()) {
  const floor = openFloor({ yard: run.yard })
  await floor.live(messages)
  floor.wait(5)
  return floor
}

describe('the live band', () => {
  it('is that of the start, from the first reading after it', async () => {
    const floor = await watched(moulding({ ...startingAt(35, ({ s }) => (s === 10 ? 6 : 0)), until_s: 10 }))
    expect(floor.alarms()).toMatchObject([{ rule: 'roto.temperature', raised_at: iso(START + 10_000) }])
  })

  it.each([30, 44, 60])('raises nothing for a sound cycle from %i °C', async (start_c) => {
    const floor = await watched(moulding(startingAt(start_c)))
    expect([floor.alarms(), floor.core.runs.get('R-1').verdict]).toEqual([[], 'conforming'])
  })
})

it('the pre-start check holds a mould back until it has cooled', async () => {
  const floor = openFloor({ yard: moulding({ recipe: RANGED }).yard })
  const job = Job.parse({ asset: 'oven-a', recipe: RANGED.id, vessel: 'V-9', lots: [POWDER.id], mould: 'MLD-2', powder_kg: 28 })
  const at = async (mould_temp_c) => {
    floor.wait(600)
    await floor.publish('oven-a', 'readings', [
      { sensor: 'keel', mould_temp_c },
      { sensor: 'deck', mould_temp_c: 50 },
      { sensor: 'drive', major_rpm: 0, minor_rpm: 0 },
    ])
    return checkPrestart(floor.core, job, Date.now())
  }
  expect(await at(75)).toMatchObject({ go: false, reasons: [{ message: expect.stringMatching(/keel is 75 °C.*Leave it to cool/) }] })
  expect(await at(58)).toMatchObject({ go: true })
})

describe('a glitch', () => {
  const run = moulding({ offset: ({ s, sensor }) => (s === 400 && sensor === 'keel' ? -180 : 0) })
  const isGlitch = ({ payload }) => JSON.parse(payload).mould_temp_c === 0

  it('is a sensor fault live, and no breach', async () => {
    const floor = await watched(run)
    expect([rulesIn(floor), floor.core.runs.get('R-1').verdict]).toEqual([['sensor.fault'], 'conforming'])
  })

  it('is no breach when it comes after its neighbours', async () => {
    const floor = await watched(
      run,
      run.messages().filter((message) => !isGlitch(message)),
    )
    await floor.send(...run.messages().filter(isGlitch))
    floor.wait(120)
    expect([rulesIn(floor).filter((rule) => rule !== 'sensor.fault'), floor.core.runs.get('R-1').verdict]).toEqual([[], 'conforming'])
  })

  it('gives one verdict in whatever order the run arrives', async () => {
    const items = [...run.events, ...run.readings.filter(({ sensor }) => sensor === 'keel')].map((item) => messageOf([item]))
    const rest = messageOf(run.readings.filter(({ sensor }) => sensor !== 'keel'))
    for (const order of fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed: 4, numRuns: 3 })) {
      const floor = openFloor({ yard: run.yard, now: START + DAY_MS })
      for (const message of [rest, ...order]) await floor.send(message)
      floor.wait(120)
      expect([floor.core.runs.get('R-1').verdict, floor.alarms('roto.temperature')]).toEqual(['conforming', []])
    }
  })

  it('that stays is a breach at the next reading', async () => {
    const floor = await watched(moulding({ offset: ({ s, sensor }) => (s >= 400 && sensor === 'keel' ? -90 : 0), until_s: 410 }))
    expect(rulesIn(floor)).toEqual(['roto.temperature'])
  })

  it("of a DS18B20's brown-out neither fails a lamination nor calls it too hot", async () => {
    const hull = lamination({ air: (h, sensor) => (h === 2 && sensor === 'bench' ? 85 : 22) })
    const floor = openFloor({ yard: hull.yard, now: START + 30 * DAY_MS })
    await floor.send(...hull.batches())
    const { verdict, findings } = floor.core.runs.get('L-1')
    expect([verdict, findings.find(({ rule }) => rule === 'run.readings').set_aside]).toMatchObject([
      'conforming',
      [{ cause: 'sensor_fault', sensor: 'bench', from: iso(START + 2 * HOUR_MS) }],
    ])
  })
})

describe('a simulated cycle', () => {
  const machine = MACHINES['two-shot']
  async function alarmsOf(fault) {
    const floor = openFloor({ yard: MODELS['two-shot'].yard('arm') })
    await floor.live(published(cycleMessages({ machine, cycles: 1, faults: [fault], interval_s: 10 })[0]))
    floor.wait(5)
    return floor.alarms().filter(({ rule }) => rule.startsWith('roto.'))
  }

  it.each(['overrun', 'arm-stall', 'burner-out'])('raises one alarm for %s when it arrives a day late', async (fault) => {
    const floor = openFloor({ yard: MODELS['rock-and-roll'].yard('arm'), now: START + DAY_MS })
    await floor.send(...batchesOf(cycleMessages({ machine: MACHINES['rock-and-roll'], cycles: 1, faults: [fault], interval_s: 10 })[0]))
    floor.wait(120)
    expect(floor.alarms().filter(({ rule }) => rule.startsWith('roto.'))).toHaveLength(1)
  })

  it('raises nothing when it is sound', async () => expect(await alarmsOf('none')).toEqual([]))

  it.each([
    ['loaded-hot', 'roto.temperature', /^Mould loaded hot/],
    ['burner-out', 'roto.temperature', /^Burner out/],
    ['slow-drift', 'roto.temperature', /^Oven running hot/],
    ['no-mist', 'roto.temperature', /^No mist/],
    ['arm-stall', 'roto.rotation', /^Drive stalled/],
    ['overrun', 'roto.time', /^Left in foam/],
  ])('raises one alarm for %s, with its likely cause', async (fault, rule, cause) => {
    expect(await alarmsOf(fault)).toMatchObject([{ rule, likely_cause: expect.stringMatching(cause) }])
  })
})
