import { expect, it } from 'vitest'
import type { Finding, Judgement, Status, Verdict } from '../../rules/finding.ts'
import { judge } from '../../rules/judge.ts'
import type { RunFacts } from '../../rules/run.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { type MouldingOptions, moulding, type Place, START } from '../support/yard.ts'

export type Bent = MouldingOptions & { facts?: Partial<RunFacts> }

export function judged(options: Bent = {}): Judgement {
  const { facts, traces } = moulding(options)
  return judge({ ...facts, ...options.facts }, traces)
}

export function finding(rule: string, options: Bent = {}): Finding {
  const found = judged(options).findings.find((finding) => finding.rule === rule)
  if (!found) throw new Error(`${rule} gave no finding`)
  return found
}

/** The findings that are anything but a pass. */
export const departures = ({ findings }: Judgement): Record<string, Status> =>
  Object.fromEntries(findings.flatMap(({ rule, status }) => (status === 'pass' ? [] : [[rule, status]])))

const VERDICT: Partial<Record<Status, Verdict>> = { fail: 'nonconforming', unknown: 'incomplete' }

/** Each row bends one thing, which must give the rule this status and leave every other rule passing. */
export function statusTable(rule: string, rows: [string, Bent, Status][]): void {
  it.each(rows)('%s', (_, options, status) => {
    const judgement = judged(options)
    expect(judgement.findings.map((found) => found.rule)).toContain(rule)
    expect(departures(judgement)).toEqual(status === 'pass' ? {} : { [rule]: status })
    expect(judgement.verdict).toBe(VERDICT[status] ?? 'conforming')
  })
}

/** The instant so many seconds into the sample run. */
export const at = (s: number): number => START + Math.round(s * 1000)
export const isoAt = (s: number): string => new Date(at(s)).toISOString()

/** Puts one sensor off its curve from one second of the run to another, both included. */
export const off = (by: number, from_s: number, to_s = from_s, sensor = 'keel'): Bent => ({
  offset: (place) => (place.sensor === sensor && place.s >= from_s && place.s <= to_s ? by : 0),
})

/** Leaves out a sensor's readings strictly between two seconds of the run. */
export const quiet = (sensor: string, from_s: number, to_s: number): Bent => ({
  silent: (place: Place) => place.sensor === sensor && place.s > from_s && place.s < to_s,
})

const isNamed = (event: AssetEvent, name: string): boolean => event.type === name || ('phase' in event && event.phase === name)

/** These name an event by its type or its phase. */
export const losing = (name: string): Bent => ({ events: (events) => events.filter((event) => !isNamed(event, name)) })
export const changing = (name: string, fields: object): Bent => ({
  events: (events) => events.map((event) => (isNamed(event, name) ? { ...event, ...fields } : event)),
})
export const adding = (s: number, fields: object): Bent => ({
  events: (events) => [...events, { run: 'R-1', asset: 'oven-a', ts: at(s), ...fields } as AssetEvent],
})
