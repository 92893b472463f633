import { expect, it } from 'vitest'
import { likelyCause } from '../../../rules/hints/likely-cause.ts'
import { judge } from '../../../rules/judge.ts'
import { readRun } from '../../../rules/run.ts'
import { MACHINES } from '../../../simulators/moulding/machines.ts'
import { approvedRecipe } from '../../../simulators/moulding/recipe.ts'
import { simulatedCycles } from '../../support/cycles.ts'

const machine = MACHINES['two-shot']
const recipe = approvedRecipe(machine)

const hintsFor = (fault) =>
  simulatedCycles({ machine, recipe, faults: [fault], cycles: 4 }).map(
    ({ facts, traces }) => likelyCause(readRun(facts), traces, judge(facts, traces).findings)?.message,
  )

it.each([
  ['loaded-hot', /^Mould loaded hot: it started at (99|100|101) °C, where 22 to 60 °C is approved$/],
  ['burner-out', /^Burner out from \d\d:\d\d to \d\d:\d\d$/],
  ['weak-burner', /^Oven running cold$/],
  ['slow-drift', /^Oven running hot$/],
  ['probe-adrift', /^One probe adrift.*bow/],
  ['hot-spot', /hot spot.*stern/i],
  ['no-mist', /^No mist/],
  ['arm-stall', /^Drive stalled from/],
  ['slow-drive', /^Drive running slow/],
  ['light-charge', /^Shot 1 \(skin\) is [\d.]+ kg light$/],
  ['overrun', /^Left in foam [23] min/],
  ['short-cooling', /^Demoulded at least [34] min/],
])('names the cause of %s', (fault, words) => {
  expect(hintsFor(fault)).toEqual(Array(4).fill(expect.stringMatching(words)))
})

it.each(['none', 'probe-dropout'])('has nothing to say of %s, which fails nothing', (fault) => {
  expect(hintsFor(fault)).toEqual(Array(4).fill(undefined))
})
