import fc from 'fast-check'
import { expect, it } from 'vitest'
import { judge } from '../../rules/judge.ts'
import { readRun } from '../../rules/run.ts'
import { RunWatch } from '../../rules/watch.ts'
import { moulding, tracesOf } from '../support/yard.ts'
import { cycles, redelivered } from './arbitraries.ts'
import { at, finding, judged, quiet } from './judging.ts'

const SEEDED = { seed: 20260511, numRuns: 150 }

/** Events that contradict the run's own, often at the very instant of one of them. */
const strays = fc.array(
  fc
    .tuple(
      fc.constantFrom(0, 300, 600, 780, 1500, 1600),
      fc.constantFrom('oven-a', 'oven-a', 'oven-b'),
      fc.constantFrom(
        { type: 'run.started', vessel: 'V-9', lots: [] },
        { type: 'run.ended', reason: 'By hand' },
        { type: 'run.aborted' },
        { type: 'powder.weighed', powder_kg: 0.1 },
        ...['sintering', 'after_sintering', 'cooling', 'loading'].map((phase) => ({ type: 'phase.started', phase })),
      ),
    )
    .map(([s, asset, fields]) => ({ run: 'R-1', asset, ts: at(s), ...fields })),
  { maxLength: 3 },
)

it('gives the same findings for any order or repetition of events, and any order of traces', () => {
  const property = fc.property(cycles, strays, fc.gen(), (options, more, pick) => {
    const { facts, traces } = moulding({ ...options, events: (events) => [...events, ...more] })
    const shuffled = pick(() => fc.shuffledSubarray(traces, { minLength: traces.length }))
    expect(judge({ ...facts, events: pick(redelivered, facts.events) }, shuffled)).toEqual(judge(facts, traces))
  })
  fc.assert(property, SEEDED)
})

it('never passes a rule whose readings have a gap, wherever it falls', () => {
  const gap = fc.record({
    sensor: fc.constantFrom('keel', 'deck', 'drive'),
    from_s: fc.integer({ min: 30, max: 1280 }),
    length_s: fc.integer({ min: 31, max: 400 }),
  })
  const property = fc.property(cycles, gap, (options, { sensor, from_s, length_s }) => {
    const { silent } = quiet(sensor, from_s, from_s + length_s)
    const gapped = { ...options, silent: (place) => silent(place) || options.silent(place) }
    expect(['unknown', 'fail']).toContain(finding(sensor === 'drive' ? 'roto.rotation' : 'roto.temperature', gapped).status)
  })
  fc.assert(property, SEEDED)
})

it('never lets a run conform that has lost an event', () => {
  const property = fc.property(cycles, fc.nat(), (options, index) => {
    const events = (all) => all.toSpliced(index % all.length, 1)
    expect(judged({ ...options, events }).verdict).not.toBe('conforming')
  })
  fc.assert(property, SEEDED)
})

it('sees live exactly the breaches that the verdict lists', () => {
  let breaching = 0
  const property = fc.property(cycles, (options) => {
    const { facts, events, readings } = moulding(options)
    const breaches = []
    let watch: RunWatch
    // As on the floor: the watch knows only the events so far.
    for (const item of [...events, ...readings].sort((a, b) => a.ts - b.ts)) {
      if ('type' in item) watch = new RunWatch(readRun({ ...facts, events: events.slice(0, events.indexOf(item) + 1) }), () => [])
      else watch.observe(item, (rule, { breach }) => breach && breaches.push({ rule: rule.id, ...item }))
    }
    const excursions = judge(facts, tracesOf(readings)).findings.flatMap(({ rule, status, excursions }) => {
      if (excursions.length > 0) expect(status).toBe('fail')
      return excursions.map((excursion) => ({ rule, ...excursion }))
    })
    const listed = readings.flatMap((reading) =>
      excursions
        .filter(({ sensor, quantity }) => sensor === reading.sensor && quantity === reading.quantity)
        .filter(({ from, to }) => reading.ts >= Date.parse(from) && reading.ts <= Date.parse(to))
        .map(({ rule }) => ({ rule, ...reading })),
    )
    expect(breaches).toEqual(listed)
    if (breaches.length > 0) breaching++
  })
  fc.assert(property, SEEDED)
  expect(breaching).toBeGreaterThan(SEEDED.numRuns / 5)
})
