import fc from 'fast-check'
import { pino } from 'pino'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { RULES } from '../../rules/catalogue/index.ts'
import { judge } from '../../rules/judge.ts'
import { type Core, openCore } from '../../services/core.ts'
import { tempFolder } from '../support/processes.ts'
import { DINGHY, messageOf, moulding, type SampleMessage, type SampleRun, START, YARD } from '../support/yard.ts'
import { cycles, redelivered } from './arbitraries.ts'
import { at, departures, off } from './judging.ts'

const SEEDED = { seed: 20260511, numRuns: 20 }

afterEach(() => {
  vi.useRealTimers()
})

async function withCore(yard: unknown, use: (core: Core) => Promise<void>): Promise<void> {
  const core = openCore({ data: tempFolder(), site: 'main', log: pino({ level: 'silent' }) })
  try {
    core.apply(yard, 'QA lead')
    await use(core)
    expect(core.intake.counts.rejects).toBe(0)
  } finally {
    core.close()
  }
}

/** The messages share one commit. */
async function send(core: Core, messages: SampleMessage[]): Promise<void> {
  const envelope = { retained: false, received_at: Date.now(), actor: 'PLC' }
  await Promise.all(
    messages.map(
      ({ topic, payload }) =>
        new Promise<void>((stored) => core.intake.sink({ ...envelope, topic, payload: Buffer.from(payload) }, stored)),
    ),
  )
}

function cut<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size))
}

/** As arrays of up to `size` elements, each on its own topic. */
const packed = (items: (SampleRun['events'][0] | SampleRun['readings'][0])[], size: number): SampleMessage[] =>
  cut(items, size).flatMap((part) =>
    [part.filter((item) => 'type' in item), part.filter((item) => !('type' in item))].flatMap((same) =>
      same.length > 0 ? messageOf(same) : [],
    ),
  )

function expectJudged(core: Core, run: SampleRun): void {
  const { verdict, findings } = core.runs.get(run.id)
  expect({ verdict, findings }).toEqual(judge(run.facts, run.traces))
}

const failing = (core: Core, id: string): string[] =>
  core.runs
    .get(id)
    .findings.flatMap(({ rule, status }) => (status === 'fail' ? rule : []))
    .sort()

/** An alarm at its rule's own priority says that the limit is broken; a lower one only that evidence is missing. */
function alarming(core: Core, run: string): string[] {
  const alarms = core.alarms.list({ run, limit: 500 }).items
  return RULES.filter(({ id, priority }) => alarms.some((alarm) => alarm.rule === id && alarm.priority === priority))
    .map(({ id }) => id)
    .sort()
}

describe('a run that is sent afterwards', () => {
  it('has the same findings in any order, repetition or batching, and an alarm for each failure', async () => {
    const delivery = fc.record({ array: fc.constantFrom(1, 7, 1000), commit: fc.constantFrom(25, 1000), askBetween: fc.boolean() })
    const property = fc.asyncProperty(cycles, delivery, fc.gen(), async (options, { array, commit, askBetween }, pick) => {
      const run = moulding(options)
      const messages = packed(pick(redelivered, [...run.events, ...run.readings]), array)
      await withCore(run.yard, async (core) => {
        for (const part of cut(messages, commit)) {
          await send(core, part)
          if (askBetween) core.runs.get(run.id)
        }
        expectJudged(core, run)
        expect(alarming(core, run.id)).toEqual(expect.arrayContaining(failing(core, run.id)))
      })
    })
    await fc.assert(property, { ...SEEDED, endOnFailure: true })
  })

  it('is judged the same beside the run that follows it at once, whichever comes first', async () => {
    const runs = [moulding(), moulding({ id: 'R-2', start: at(1500), ...off(6, 200) })]
    const property = fc.asyncProperty(
      redelivered(runs.flatMap((run) => [...run.events.map((event) => messageOf([event])), messageOf(run.readings)])),
      (messages) =>
        withCore(YARD, async (core) => {
          for (const message of messages) {
            await send(core, [message])
            for (const { id } of runs) core.runs.get(id)
          }
          expect(runs.map(({ id }) => departures(core.runs.get(id)))).toEqual([{}, { 'roto.temperature': 'fail' }])
        }),
    )
    await fc.assert(property, { ...SEEDED, numRuns: 10 })
  })

  it('gets a new revision from late evidence, keeps the old one, and gets none from a repeat', () =>
    withCore(YARD, async (core) => {
      const run = moulding()
      const revisionAfter = async (messages) => {
        await send(core, messages)
        return core.runs.get(run.id).revision
      }
      const hot = messageOf([{ asset: run.asset, sensor: 'keel', quantity: 'mould_temp_c', ts: at(700), value: 230 }])
      expect([await revisionAfter(run.batches()), await revisionAfter(run.messages()), await revisionAfter([hot])]).toEqual([1, 1, 2])
      expect([1, 2].map((revision) => core.runs.revision(run.id, revision).verdict)).toEqual(['conforming', 'nonconforming'])
    }))

  it("is judged by the recipe revision in force on the yard's day of its start", () =>
    withCore(YARD, async (core) => {
      core.apply({ recipes: [{ ...DINGHY, powder_kg: 30, approval: { reference: 'APP-400', date: '2026-05-12' } }] }, 'QA lead')
      const before = moulding({ start: Date.parse('2026-05-11T23:59:59+08:00') })
      const after = moulding({ id: 'R-2', asset: 'oven-b', start: Date.parse('2026-05-12T00:00:00+08:00') })
      await send(core, [...before.batches(), ...after.batches()])
      expect([before, after].map(({ id }) => [core.runs.get(id).recipe.revision, failing(core, id)])).toEqual([
        [1, []],
        [2, ['roto.powder']],
      ])
    }))
})

describe('a run that is sent as it happens', () => {
  it('alarms for exactly the rules that fail', async () => {
    const seen = new Set<string>()
    const property = fc.asyncProperty(cycles, async (options) => {
      vi.useFakeTimers({ now: START, toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
      const run = moulding(options)
      const items = [...run.events, ...run.readings]
      await withCore(run.yard, async (core) => {
        for (const ts of new Set(items.map((item) => item.ts).sort((a, b) => a - b))) {
          vi.advanceTimersByTime(ts - Date.now())
          await send(
            core,
            items.filter((item) => item.ts === ts).map((item) => messageOf([item])),
          )
        }
        vi.advanceTimersByTime(1000)
        // Read before the verdict is asked for, so that these are the alarms that came by themselves.
        const alarmed = alarming(core, run.id)
        expectJudged(core, run)
        expect(alarmed).toEqual(failing(core, run.id))
        for (const rule of alarmed) seen.add(rule)
      })
      vi.useRealTimers()
    })
    const everyFault = {
      step_s: 20,
      powder: [27],
      lot: { recycled: true },
      seconds: { sintering: 661, cooling: 659 },
      speed: ({ s }) => (s === 400 ? 0 : 1),
      ...off(6, 200),
    }
    await fc.assert(property, { ...SEEDED, numRuns: 12, endOnFailure: true, examples: [[everyFault]] })
    expect([...seen].sort()).toEqual(['lot.virgin', 'roto.cooling', 'roto.powder', 'roto.rotation', 'roto.temperature', 'roto.time'])
  })
})
