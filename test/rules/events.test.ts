import { describe, expect, it } from 'vitest'
import { DINGHY } from '../support/yard.ts'
import { adding, at, changing, departures, finding, judged, losing, off, statusTable } from './judging.ts'

const all = (status, ...rules) => Object.fromEntries(rules.map((rule) => [rule, status]))
const CYCLE = ['roto.temperature', 'roto.time', 'roto.rotation']
const stalled = (when) => ({ speed: ({ s }) => (s === when ? 0 : 1) })

describe('run.sequence', () => {
  statusTable('run.sequence', [
    ['every event twice', { events: (events) => [...events, ...events] }, 'pass'],
    ['no vessel', changing('run.started', { vessel: undefined }), 'unknown'],
    ['the id used again', adding(4000, { type: 'run.started', lots: [] }), 'unknown'],
    ['two ends', adding(1510, { type: 'run.ended' }), 'unknown'],
    ['an abort after the end', adding(1510, { type: 'run.aborted' }), 'unknown'],
    ['an end before the start', adding(-10, { type: 'run.ended' }), 'unknown'],
    ['a phase started twice', adding(900, { type: 'phase.started', phase: 'cooling' }), 'unknown'],
    ['a phase after the end', adding(1510, { type: 'phase.started', phase: 'sintering' }), 'unknown'],
    ['an event from another moulder', adding(5, { type: 'powder.weighed', powder_kg: 28, asset: 'oven-b' }), 'unknown'],
    ["a step of the PLC's own", adding(1400, { type: 'phase.started', phase: 'demoulding' }), 'warn'],
    ['an earlier run still going', { facts: { overlapped_by: 'R-0' } }, 'unknown'],
    ['the next run starting before the end', { facts: { next_run: { id: 'R-2', started_at: at(1499) } } }, 'unknown'],
    [
      'the next run starting at the end, with its own first reading',
      {
        facts: { next_run: { id: 'R-2', started_at: at(1500) } },
        extra: [{ s: 1500, sensor: 'keel', quantity: 'mould_temp_c', value: 40 }],
      },
      'pass',
    ],
  ])

  it("judges the last instant of a run although a step of the PLC's own starts then", () => {
    const extra = [{ s: 1500, sensor: 'keel', quantity: 'mould_temp_c', value: 90 }]
    expect(finding('roto.temperature', { extra, ...adding(1500, { type: 'phase.started', phase: 'demoulding' }) }).status).toBe('fail')
  })
})

describe('a lost event', () => {
  it.each([
    ['sintering', all('unknown', ...CYCLE)],
    ['after_sintering', all('unknown', ...CYCLE)],
    ['cooling', all('unknown', ...CYCLE, 'roto.cooling')],
  ])('%s leaves a good cycle incomplete, and fails nothing', (phase, expected) => {
    const judgement = judged(losing(phase))
    expect([judgement.verdict, departures(judgement)]).toEqual(['incomplete', expected])
  })

  it.each([
    [
      'a short phase',
      {
        recipe: { phases: DINGHY.phases.map((phase, i) => (i === 1 ? { ...phase, duration_s: 90 } : phase)) },
        seconds: { after_sintering: 30 },
      },
    ],
    [
      'a phase on its loosened limit',
      { recipe: { limits: { 'roto.time': { tolerance_s: 120, approval_reference: 'LTR-17' } } }, seconds: { after_sintering: 60 } },
    ],
  ])('does not hold the start of cooling against the set point of %s', (_, options) => {
    const quench = { offset: ({ phase }) => (phase === 'cooling' ? -4.9 : 0) }
    expect(judged({ ...options, ...quench }).verdict).toBe('conforming')
    expect(judged({ ...options, ...quench, ...losing('cooling') }).verdict).toBe('incomplete')
  })

  it.each([
    ['roto.temperature', 'while the phase must still have been going', { ...losing('after_sintering'), ...off(6, 500) }],
    ['roto.time', 'when the two phases together are too long', { ...losing('after_sintering'), seconds: { sintering: 700 } }],
    ['roto.rotation', 'between two phases that both turn', { ...losing('after_sintering'), ...stalled(700) }],
    ['roto.rotation', 'before the end of the run', { ...losing('cooling'), ...stalled(1200) }],
  ])('does not hide a breach of %s %s', (rule, _, options) => {
    expect(finding(rule, options).status).toBe('fail')
  })

  it('run.started leaves the run incomplete, with nothing passed', () => {
    const { verdict, findings } = judged({ ...losing('run.started'), facts: { recipe: undefined, lots: [] } })
    expect([verdict, ...new Set(findings.map(({ status }) => status))]).toEqual(['incomplete', 'unknown'])
  })

  it('run.ended leaves the run open until the next one starts, and then incomplete', () => {
    expect(judged(losing('run.ended')).verdict).toBe('in_progress')
    const closed = judged({ ...losing('run.ended'), facts: { next_run: { id: 'R-2', started_at: at(3000) } } })
    expect([closed.verdict, departures(closed)]).toEqual([
      'incomplete',
      all('unknown', 'roto.temperature', 'roto.cooling', 'roto.rotation', 'run.sequence'),
    ])
  })
})

describe('phases that do not follow the recipe', () => {
  it('are named when they are out of order', () => {
    const swapped = changing('after_sintering', { ts: at(900) })
    expect(finding('run.sequence', swapped).message).toContain('The phases are out of order: after_sintering starts after cooling')
    expect(judged(swapped).verdict).toBe('nonconforming')
  })

  it('fail the time when one is skipped in an instant', () => {
    expect(departures(judged({ seconds: { after_sintering: 0 } }))).toEqual({ 'roto.time': 'fail' })
  })

  it('cannot conform when the recipe has no such phase', () => {
    const recipe = { phases: DINGHY.phases.filter(({ name }) => name !== 'after_sintering') }
    expect(judged({ recipe, ...adding(590, { type: 'phase.started', phase: 'after_sintering' }) }).verdict).toBe('incomplete')
  })
})

describe('an open run', () => {
  it.each([
    [300, all('pending', ...CYCLE, 'roto.cooling')],
    [1000, all('pending', 'roto.temperature', 'roto.rotation', 'roto.cooling')],
  ])('at %i s is pending only where a window is still open', (until_s, expected) => {
    const judgement = judged({ until_s })
    expect([judgement.verdict, departures(judgement)]).toEqual(['in_progress', expected])
  })

  it('is nonconforming from its first breach', () => {
    expect([190, 200].map((until_s) => judged({ ...off(6, 200), until_s }).verdict)).toEqual(['in_progress', 'nonconforming'])
  })
})

describe('an aborted run', () => {
  const abortedAt = (s) => ({ ...adding(s, { type: 'run.aborted', reason: 'Burner fault' }), until_s: s })

  it.each([
    ['at the end of a clean cycle', { end: 'run.aborted' }],
    ['at the instant of a plain end', adding(1500, { type: 'run.aborted' })],
    ['and then ended', adding(1400, { type: 'run.aborted' })],
    ['after a breach', { ...abortedAt(300), ...off(9, 200) }],
  ])('is aborted %s', (_, options) => {
    expect(judged(options).verdict).toBe('aborted')
  })

  it('keeps its breaches, and is not failed for being cut short', () => {
    expect(departures(judged({ ...abortedAt(300), ...off(9, 200) }))).toEqual({
      ...all('unknown', ...CYCLE, 'roto.cooling'),
      'roto.temperature': 'fail',
    })
  })

  it('fails the time of a phase that had already overrun', () => {
    expect(finding('roto.time', { ...abortedAt(700), seconds: { sintering: 900 } }).status).toBe('fail')
  })
})
