import { atMost, type Check, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { HOUR_MS, MINUTE_MS, SECOND_MS, spoken } from '../../time.ts'
import { fail, measured, pass, unknown } from '../checks.ts'
import { worstFirst } from './mixes.ts'
import { type LaidPly, laidPlies } from './schedule.ts'
import { dueInLayUp, whileLayingUp } from './stages.ts'

function judgeInterval(ply: LaidPly, age_ms: number, window_s: [number, number] | undefined, primary_bond_h: number): Check {
  if (age_ms > primary_bond_h * HOUR_MS) {
    const laid = `Ply ${ply.ply} was laid on a surface ${spoken(age_ms)} old`
    const check = ply.abraded ? pass(`${laid}, after abrading`) : fail(`${laid}, with no record of abrading`)
    return { ...check, value: age_ms / HOUR_MS, limit: primary_bond_h, unit: 'h' }
  }
  if (!window_s) return unknown('The recipe gives no ply_interval_s')
  const [low, high] = window_s.map((seconds) => (seconds * SECOND_MS) / MINUTE_MS)
  return measured(`The wait before ply ${ply.ply}`, age_ms / MINUTE_MS, 'min', { low, high })
}

export const plyInterval = defineRule({
  id: 'lam.ply_interval',
  title: 'Time between plies',
  clause: 'BKI-FRP 6.C.5.4, 3.16, 7.4',
  processes: ['lamination'],
  window: 'Each ply after the first, if the recipe lists plies',
  waivable: true,
  limits: { primary_bond_h: atMost(48) },
  requirement: ({ primary_bond_h }) =>
    `The time between plies lies in the supplier's window. A surface older than ${primary_bond_h} h is abraded first`,
  interpretation:
    "After 48 h the bond is a secondary one, for which abrading takes the place of the supplier's window. Before then abrading does not excuse a late ply. While a ply is missing from the record, a long wait is unknown.",
  priority: 'high',
  advice: 'Too soon builds up heat, and too late bonds poorly. Ask QA before laying the next ply.',
  plan(run, { primary_bond_h }) {
    const recipe = recipeOf(run, 'lamination')
    if (!recipe?.plies) return undefined
    const laid = laidPlies(run)
    const complete = laid.length >= recipe.plies.length
    // The ply that is missing from a finished record may lie in the long wait.
    const mayHidePly = ({ status, value = 0, limit = 0 }: Check): boolean =>
      !complete && whileLayingUp(run).length === 0 && status === 'fail' && value > limit
    const intervals = laid.slice(1).map((ply, index) => {
      const check = { ...judgeInterval(ply, ply.ts - (laid[index] as LaidPly).ts, recipe.ply_interval_s, primary_bond_h), at: ply.ts }
      return mayHidePly(check) ? { ...check, status: 'unknown' as const } : check
    })
    const record = complete ? pass('Every ply has its time') : dueInLayUp(run, 'Not every ply is recorded')
    return { checks: [...worstFirst(intervals), record, ...whileLayingUp(run)] }
  },
})
