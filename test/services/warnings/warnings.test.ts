import { expect, onTestFinished, test } from 'vitest'
import { iso } from '../../../rules/time.ts'
import { SYSTEM } from '../../../services/store/ledger.ts'
import { watchTrends } from '../../../services/warnings/index.ts'
import { MODELS } from '../../../simulators/models.ts'
import { openFloor } from '../../support/floor.ts'
import { moulding, START } from '../../support/yard.ts'

function watchedFloor(options = {}) {
  const floor = openFloor(options)
  let stop = watchTrends(floor.core)
  onTestFinished(() => stop())
  const restart = () => {
    stop()
    floor.restart(2)
    stop = watchTrends(floor.core)
  }
  return { floor, restart, warnings: () => floor.alarms().filter(({ rule }) => rule.startsWith('warn.')) }
}

/** The keel gains 1 °C in 30 s from 100 s on, until it is `most_c` above its curve. */
const drifting = (most_c, options = {}) =>
  moulding({ step_s: 5, offset: ({ sensor, s }) => (sensor === 'keel' ? Math.min(most_c, Math.max(0, s - 100) / 30) : 0), ...options })
const GONE = { state: 'cleared', acked_by: SYSTEM }
const secondsIn = (at) => (Date.parse(at) - START) / 1000

test('a drift gives one warning, which goes by itself when the real alarm takes over', async () => {
  const { floor, warnings } = watchedFloor()
  await floor.live(drifting(8, { until_s: 400 }).messages())
  const [real] = floor.alarms('roto.temperature')
  expect(warnings()).toMatchObject([{ ...GONE, rule: 'warn.temperature', sensors: ['keel'], runs: ['R-1'], cleared_at: real.raised_at }])
  expect(floor.pushed[0].message).toMatch(/^The mould temperature at keel is running hot and will leave its band in about \d0 s$/)
  expect(secondsIn(real.raised_at) - secondsIn(warnings()[0].raised_at)).toBeGreaterThan(60)
})

test('a drift that is caught leaves nothing to acknowledge, and the hull conforms', async () => {
  const { floor } = watchedFloor()
  await floor.live(drifting(4).messages())
  expect(floor.alarms()).toMatchObject([{ ...GONE, rule: 'warn.temperature' }])
  expect(secondsIn(floor.alarms()[0].cleared_at)).toBeLessThan(330)
  expect(floor.core.runs.get('R-1').verdict).toBe('conforming')
})

test('a warning outlasts a review and a restart, and goes with its run', async () => {
  const { floor, warnings, restart } = watchedFloor()
  const messages = drifting(8, { until_s: 240 }).messages()
  const first = drifting(8, { until_s: 190 }).messages().length
  await floor.live(messages.slice(0, first))
  floor.core.runs.markStale('R-1')
  floor.wait(1)
  restart()
  await floor.live(messages.slice(first))
  expect(warnings()).toMatchObject([{ state: 'active_unacked' }])
  await floor.publish('oven-a', 'events', { type: 'run.aborted', run: 'R-1', ts: iso(Date.now() + 1) })
  floor.wait(1)
  expect(warnings()).toMatchObject([GONE])
})

test.each([230, 900])('a burst that comes %i s into the run gives no warning', async (s) => {
  const { floor, warnings } = watchedFloor({ now: START + s * 1000 })
  for (const message of drifting(8, { until_s: 230 }).messages()) await floor.send(message)
  floor.wait(20)
  expect(warnings()).toEqual([])
})

test('a phase that is left running gets a last call, which goes when it is ended', async () => {
  const { floor } = watchedFloor()
  await floor.live(moulding({ seconds: { sintering: 650 }, until_s: 700 }).messages())
  expect(floor.pushed[0].message).toBe('End sintering within the next 30 s')
  expect(floor.alarms()).toMatchObject([{ ...GONE, rule: 'warn.phase_end', cleared_at: iso(START + 650_000) }])
})

test.each([
  ['layup-hall', 'rh_pct', 68, 0.1, /^The relative humidity at bench reaches 80 % RH in about [34]\d min$/],
  ['layup-hall', 'air_temp_c', 22, -0.03, /falls to 18 °C in about [34]\d min$/],
  ['cold-room', 'air_temp_c', 14, 0.03, /reaches 18 °C in about [34]\d min$/],
])('%s warns of its %s, and the warning lapses with its sensor', async (asset, quantity, from, perMinute, message) => {
  const { floor, warnings } = watchedFloor()
  for (let minute = 0; minute < 100; minute++) {
    await floor.publish(asset, 'readings', { sensor: 'bench', [quantity]: from + minute * perMinute })
    floor.wait(60)
  }
  expect(warnings()).toMatchObject([{ state: 'active_unacked', priority: 'low' }])
  expect(floor.pushed.find(({ rule }) => rule.startsWith('warn.')).message).toMatch(message)
  floor.wait(1800)
  expect(warnings()).toMatchObject([GONE])
})

async function simulate(name, fault, cycles) {
  const { floor } = watchedFloor({ yard: MODELS[name].yard('arm') })
  const stream = MODELS[name].stream({ asset: 'arm', seed: 'warnings', interval_s: 5, faults: [fault], cycles }, START)
  await floor.live(
    [...stream].map(({ ts, channel, body }) => ({
      topic: `hullwatch/main/arm/${channel}`,
      payload: JSON.stringify({ ts: iso(ts), ...body }),
    })),
  )
  return floor.alarms()
}

test.each(['biaxial', 'rock-and-roll'])('sound cycles of the simulated %s machine leave no alarm at all', async (name) => {
  expect(await simulate(name, 'none', 3)).toEqual([])
})

test.each(['hot-spot', 'weak-burner', 'slow-drift'])('the simulated %s is warned of before its alarm', async (fault) => {
  const alarms = await simulate('biaxial', fault, 1)
  const real = alarms.find(({ rule }) => rule === 'roto.temperature')
  expect(alarms[0].rule).toBe('warn.temperature')
  expect(secondsIn(real.raised_at) - secondsIn(alarms[0].raised_at)).toBeGreaterThanOrEqual(10)
})
