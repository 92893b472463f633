import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { judge } from '../../rules/judge.ts'
import { isPlausible, type Quantity } from '../../rules/quantities.ts'
import { YardDocument } from '../../rules/schemas/yard.ts'
import { demoDocument, demoStream, FIRST_ALARM_MS } from '../../simulators/demo-yard.ts'
import { moments, nominalCycle } from '../../simulators/moulding/cycle.ts'
import type { FaultName } from '../../simulators/moulding/faults.ts'
import { MACHINES } from '../../simulators/moulding/machines.ts'
import { type Moulder, moulding, spanOf } from '../../simulators/moulding/moulder.ts'
import { approvedRecipe, POWDER_LOT } from '../../simulators/moulding/recipe.ts'
import type { Message } from '../../simulators/stream.ts'

const START = Date.UTC(2026, 2, 2, 1)
const ARM: Moulder = { asset: 'arm-1', machine: MACHINES.biaxial, seed: '1', start: START, interval_s: 5, faults: ['none'], cycles: 1 }

/** Judges one run's messages. As in ingest, an impossible value is no reading. */
function judged(messages: Message[], recipe) {
  const traces = new Map()
  for (const { ts, asset, body } of messages.filter(({ channel }) => channel === 'readings')) {
    const { sensor, ...values } = body
    for (const [quantity, value] of Object.entries(values)) {
      if (!isPlausible(quantity as Quantity, value)) continue
      const trace = traces.get(sensor + quantity) ?? { asset, sensor, quantity, ts: [], values: [] }
      traces.set(sensor + quantity, trace)
      trace.ts.push(ts)
      trace.values.push(value)
    }
  }
  const events = messages.filter(({ channel }) => channel === 'events').map(({ ts, asset, body }) => ({ ts, asset, ...body }))
  const facts = { id: events[0].run, timezone: 'UTC', asset: { id: events[0].asset, kind: 'moulder' }, events, lots: [POWDER_LOT] }
  return judge({ ...facts, recipe: { ...recipe, revision: 1 } }, [...traces.values()])
}

const amiss = ({ findings }) => Object.fromEntries(findings.filter(({ status }) => status !== 'pass').map((f) => [f.rule, f.status]))

const FINDINGS: Record<Exclude<FaultName, 'none'>, Record<string, string>> = {
  'hot-spot': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'weak-burner': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'slow-drift': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'arm-stall': { 'roto.rotation': 'fail', 'roto.temperature': 'fail' },
  'light-charge': { 'roto.powder': 'fail' },
  overrun: { 'roto.time': 'fail', 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'short-cooling': { 'roto.cooling': 'fail' },
  'probe-dropout': { 'roto.temperature': 'unknown' },
  'broken-probe': { 'roto.temperature': 'unknown' },
}

describe.each(Object.entries(MACHINES))('a %s machine', (_name, machine) => {
  const recipe = approvedRecipe(machine)
  const outcome = (seed: number, fault: FaultName) => judged([...moulding({ ...ARM, machine, seed: `${seed}`, faults: [fault] })], recipe)

  test('a sound cycle conforms, with nothing amiss, whatever the seed', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const judgement = outcome(seed, 'none')
        expect([judgement.verdict, amiss(judgement)]).toEqual(['conforming', {}])
      }),
      { seed: 1, numRuns: 40 },
    )
  })

  test.each(Object.entries(FINDINGS))('%s gives %j and nothing else', (fault, findings) => {
    for (const seed of [1, 2, 3]) expect(amiss(outcome(seed, fault as FaultName))).toEqual(findings)
  })

  test('the air inside dwells while the powder melts, peaks after the oven, and dwells again while it freezes', () => {
    const cycle = [...moments(nominalCycle(machine))]
    const secondsNear = (phase, air_c) => cycle.filter((at) => at.phase === phase && Math.abs(at.heat.air_c - air_c) < 5).length
    expect(secondsNear('sintering', 127)).toBeGreaterThan(2 * secondsNear('sintering', 160))
    expect(secondsNear('cooling', 115)).toBeGreaterThan(2 * secondsNear('cooling', 90))
    const peak = cycle.reduce((highest, at) => (at.heat.air_c > highest.heat.air_c ? at : highest))
    expect(peak.phase).toBe('after_sintering')
    expect(peak.heat.air_c).toBeGreaterThan(190)
    expect(peak.heat.air_c).toBeLessThan(215)
  })

  test('its approved curves are short enough to read', () => {
    expect(Math.max(...recipe.phases.flatMap(({ temperatures }) => temperatures.map(({ curve }) => curve.length)))).toBeLessThan(20)
  })
})

test('a seed replays its cycle, and another seed does not', () => {
  const values = (seed) => JSON.stringify([...moulding({ ...ARM, seed })])
  expect(values('a')).toBe(values('a'))
  expect(values('a')).not.toBe(values('b'))
})

test('cycles follow each other in time order, and take the faults in turn', () => {
  const moulder: Moulder = { ...ARM, cycles: 3, faults: ['light-charge', 'none'] }
  const messages = [...moulding(moulder)]
  expect(messages.every(({ ts }, index) => ts >= (messages[index - 1]?.ts ?? START))).toBe(true)
  expect(messages.at(-1).ts).toBe(START + spanOf(moulder))
  const weighings = messages.map(({ body }) => body).filter(({ type }) => type === 'powder.weighed')
  expect(weighings.map(({ powder_kg }) => Math.round(powder_kg))).toEqual([41, 42, 41])
  expect(new Set(weighings.map(({ run }) => run)).size).toBe(3)
})

describe('the demo yard', () => {
  function upTo(seed: string, end: number): Message[] {
    const messages = []
    for (const message of demoStream({ seed, now: START, warmest: START })) {
      if (message.ts > end) return messages
      messages.push(message)
    }
  }

  test('is a valid document, and says that it is simulated', () => {
    const { assets, recipes } = YardDocument.parse(demoDocument('Asia/Jakarta'))
    for (const { name } of [...assets, ...recipes]) expect(name).toContain('(simulated)')
  })

  test.each(['1', '2', '3'])('with seed %s, arm 1 first leaves its band at the promised moment', (seed) => {
    const messages = upTo(seed, START + 60_000).filter(({ asset }) => asset === 'arm-1')
    const { findings } = judged(messages, approvedRecipe(MACHINES.biaxial))
    const [first] = findings.flatMap(({ excursions }) => excursions)
    expect([first.sensor, Date.parse(first.from)]).toEqual(['stern', START + FIRST_ALARM_MS])
  })
})
