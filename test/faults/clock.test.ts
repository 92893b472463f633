import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { DAY_MS, HOUR_MS } from '../../rules/time.ts'
import { tempFolder, until } from '../support/processes.ts'
import { startChildService } from '../support/service.ts'
import { moulding, YARD } from '../support/yard.ts'

const ROOMS = [
  { id: 'steady', kind: 'store', sensors: [{ id: 'main', max_gap_s: 600 }] },
  { id: 'dying', kind: 'store', sensors: [{ id: 'main', max_gap_s: 4 }] },
]

async function startShiftable() {
  const file = join(tempFolder(), 'shift')
  writeFileSync(file, '0')
  const env = { NODE_OPTIONS: `--import ${new URL('./shift-clock.mjs', import.meta.url)}`, CLOCK_SHIFT_FILE: file }
  const service = await startChildService({}, env)
  const alarms = async (rule: string) => (await service.json(`/alarms?rule=${rule}`)).items
  return {
    ...service,
    alarms,
    async play(run) {
      for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
    },
    /** Resolves when the service has noticed. */
    async shift(ms: number, words: RegExp) {
      writeFileSync(file, String(ms))
      await until(async () => words.test((await alarms('system.clock'))[0]?.message))
    },
  }
}

it.concurrent.each([
  [HOUR_MS, /forward by 60 min/],
  [DAY_MS, /forward by 24 h/],
  [-HOUR_MS, /back by 60 min/],
  [-DAY_MS, /back by 24 h/],
])('a clock stepped by %i ms is said in an alarm, loses nothing and upsets no timer', async (step_ms, words) => {
  const service = await startShiftable()
  await service.json('/apply', { ...YARD, assets: [...YARD.assets.filter(({ kind }) => kind === 'moulder'), ROOMS[0]] })
  const start = Date.now() - 30 * 60_000
  const twins = (name, options) =>
    ['before', 'after'].map((when, at) =>
      moulding({ ...options, id: `${name}-${when}`, asset: 'oven-b', start: options.start - (1 - at) * HOUR_MS }),
    )
  const pairs = [twins('good', { start }), twins('bad', { start: start - 3 * HOUR_MS, powder: [20] })]
  for (const [before] of pairs) await service.play(before)
  // Its phase is 600 s long and has some 8 minutes to go.
  await service.play(moulding({ id: 'open', start: Date.now() - 100_000, until_s: 100 }))
  await service.publish('steady', 'readings', { air_temp_c: 14 })
  await service.json('/apply', { assets: [ROOMS[1]] })
  await service.publish('dying', 'readings', { air_temp_c: 14 })

  await service.shift(step_ms, words)
  await service.publish('steady', 'readings', { air_temp_c: 15 })
  await until(async () => (await service.alarms('sensor.silent')).length > 0)
  expect((await service.alarms('sensor.silent')).flatMap(({ assets }) => assets)).toEqual(['dying'])
  expect(await service.alarms('roto.time')).toEqual([])

  for (const [, after] of pairs) await service.play(after)
  if (step_ms < 0) {
    expect((await service.json('/rejects?limit=1')).items[0].reason).toMatch(/in the future/)
    await service.shift(1, /forward/)
    expect(await service.json('/rejects/replay', {})).toMatchObject({ failed: 0, next: null })
  }
  const verdicts = (runs) => Promise.all(runs.map(async ({ id }) => (await service.json(`/runs/${id}`)).verdict))
  expect(await Promise.all(pairs.map(verdicts))).toEqual([
    ['conforming', 'conforming'],
    ['nonconforming', 'nonconforming'],
  ])
  const sent = pairs.flat().flatMap(({ readings }) => readings.filter(({ sensor }) => sensor === 'keel'))
  const span = `from=${new Date(start - 5 * HOUR_MS).toISOString()}&to=${new Date().toISOString()}`
  const { points } = await service.json(`/series?asset=oven-b&sensor=keel&quantity=mould_temp_c&${span}&points=10000`)
  expect(points.map(([ts]) => ts)).toEqual(sent.map(({ ts }) => ts).sort())
  await service.stop()
})

it('an overrun is still alarmed on time after a step back', async () => {
  const service = await startShiftable()
  await service.json('/apply', YARD)
  await service.play(moulding({ start: Date.now() - 655_000, seconds: { sintering: 900 }, until_s: 655 }))
  await service.shift(-DAY_MS, /back/)
  await until(async () => (await service.alarms('roto.time')).length > 0)
})
