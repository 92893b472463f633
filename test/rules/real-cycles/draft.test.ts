import { describe, expect, it } from 'vitest'
import { draftFromMany } from '../../../rules/draft/many.ts'
import { tryOn } from '../../../rules/draft/source.ts'
import { MACHINES } from '../../../simulators/moulding/machines.ts'
import { approvedRecipe } from '../../../simulators/moulding/recipe.ts'
import { simulatedCycles } from '../../support/cycles.ts'
import { START } from '../../support/yard.ts'

const COUNTS_AS = { skin: 'sintering', foam: 'sintering', fan: 'cooling', mist: 'cooling' }

/** Trials, which follow no registered recipe. */
const trials = (machine, options) =>
  simulatedCycles({ machine, recipe: approvedRecipe(machine), ...options }).map(({ facts, traces }) => ({
    facts: { ...facts, recipe: undefined },
    traces,
  }))

function draft(runs, more = {}) {
  const tracesOf = ({ id }) => runs.find(({ facts }) => facts.id === id).traces
  const steps = draftFromMany(
    runs.map(({ facts }) => facts),
    { id: 'boat', newest: undefined, counts_as: COUNTS_AS, tracesOf, ...more },
  )
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value
}

const verdicts = (recipe, runs) => runs.map(({ facts, traces }) => tryOn(facts, recipe, () => traces).verdict)

describe.each([
  ['biaxial', 5],
  ['rock-and-roll', 30],
  ['two-shot', 10],
])('a draft from 16 cycles of the %s machine, read every %i s', (name, interval_s) => {
  const machine = MACHINES[name]
  const { recipe, report } = draft(trials(machine, { cycles: 16, interval_s }))

  it('uses them all, and loosens nothing', () => {
    expect([report.runs.length, report.misfits, recipe.approval, recipe.limits?.['roto.temperature']]).toEqual([
      16,
      [],
      undefined,
      undefined,
    ])
    expect(recipe.phases.map((phase) => phase.name)).toEqual(machine.stages.map((stage) => stage.name))
    expect(recipe.phases.at(-1).at_least).toBe(true)
  })

  it('passes other sound cycles', () => {
    const passed = verdicts(recipe, trials(machine, { cycles: 20, interval_s, seed: 'later' })).filter((one) => one === 'conforming')
    expect(passed.length).toBeGreaterThanOrEqual(19)
  })

  it('passes no faulty one', () => {
    const faults = [
      ...['hot-spot', 'weak-burner', 'slow-drift', 'arm-stall', 'burner-out', 'loaded-hot', 'no-mist', 'slow-drive'],
      ...['probe-adrift', 'light-charge', 'overrun', 'short-cooling', 'probe-dropout', 'broken-probe'],
    ]
    const judged = verdicts(recipe, trials(machine, { cycles: faults.length, faults, interval_s, seed: 'later' }))
    expect(faults.filter((_, index) => judged[index] === 'conforming')).toEqual([])
  })
})

describe('runs that do not fit', () => {
  const machine = MACHINES.biaxial
  const sound = trials(machine, { cycles: 12, interval_s: 10 })
  const later = (options, on = machine) => trials(on, { start: START + 86_400_000, interval_s: 10, ...options })

  it.each(['weak-burner', 'loaded-hot', 'arm-stall', 'slow-drive', 'light-charge', 'overrun', 'short-cooling', 'no-mist', 'probe-dropout'])(
    'are named, and do not get %s approved',
    (fault) => {
      const [odd] = later({ cycles: 1, faults: [fault] })
      const { recipe, report } = draft([...sound, odd])
      expect(report.misfits.map(({ run }) => run)).toEqual([odd.facts.id])
      expect(verdicts(recipe, [odd])).not.toContain('conforming')
    },
  )

  it('give no draft if they differ by more than ±5 °C allows', () => {
    const ovens = [260, 290, 320].flatMap((oven_c, day) => later({ cycles: 3, start: START + day * 86_400_000 }, { ...machine, oven_c }))
    expect(() => draft(ovens)).toThrow(/the runs differ by more than ±5 °C allows, and a draft never loosens that/)
  })
})

it('gives each shot its charge and material', () => {
  expect(draft(trials(MACHINES['two-shot'], { cycles: 8, interval_s: 10 })).recipe.shots).toEqual([
    { phase: 'skin', powder_kg: expect.closeTo(30, 0), material: expect.any(String) },
    { phase: 'foam', powder_kg: expect.closeTo(12, 0), material: expect.stringMatching(/foam/i) },
  ])
})
