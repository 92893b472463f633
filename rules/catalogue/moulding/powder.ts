import { isAbove, isBelow, round, sum } from '../../numbers.ts'
import { atMost, type Check, defineRule } from '../../rule.ts'
import { isOpen, type Run, recipeOf } from '../../run.ts'
import { fail, NO_RECIPE, pass, pending, unknown, warn } from '../checks.ts'
import { phaseName } from './cycle.ts'
import { type Charge, CLOCKS_APART_S, chargesOf, isMadeOf, leastOf, lotsOf } from './shots.ts'
import { worstFirst } from './timing.ts'

export function checkWeight(run: Run, charge: Charge, tolerance_pct: number): Check {
  const { weighings, weighed_kg, powder_kg, began_at } = charge
  const charging = isOpen(run) && began_at === undefined
  if (weighings.length === 0) return (charging ? pending : unknown)('No weighing is recorded')
  const least_kg = leastOf(charge, tolerance_pct)
  const said = `${weighed_kg} kg was weighed for a charge of ${powder_kg} kg`
  const figures = { value: weighed_kg, limit: least_kg, unit: 'kg', at: weighings.at(-1)?.ts }
  if (isBelow(weighed_kg, least_kg))
    return { ...(charging ? pending : fail)(`Only ${said}; the least allowed is ${least_kg} kg`), ...figures }
  const heavy = isAbove(weighed_kg, powder_kg * (1 + tolerance_pct / 100))
  return { ...(heavy ? warn(`${said}, more than ${tolerance_pct} % over`) : pass(said)), ...figures }
}

function checkLots(run: Run, charge: Charge): Check[] {
  const { material } = charge
  const ids = lotsOf(run, charge)
  if (!ids) return [unknown(`A weighing names no lot, and the run has no single lot of ${material ?? 'powder'} that it must be from`)]
  return ids.flatMap((id) => {
    const lot = run.lots.find((one) => one.id === id)
    if (material === undefined || (lot && isMadeOf(run, lot, material))) return []
    const stated = [lot?.type, lot?.grade].filter(Boolean).join(', ')
    // A lot that gives only its grade may be of any type.
    const differs = lot?.type !== undefined || (lot?.grade !== undefined && /^[LMH]DPE$/i.test(material))
    return differs ? fail(`Lot ${id} is ${stated}, not ${material}`) : unknown(`Lot ${id} is not registered as ${material}`)
  })
}

export const shotName = ({ number, phase }: Charge): string => `Shot ${number} (${phaseName(phase)})`

export const powder = defineRule({
  id: 'roto.powder',
  title: 'Powder charge',
  clause: 'BKI-TP 4.B.2.4',
  processes: ['rotomoulding'],
  window: 'The weighings before each shot begins',
  waivable: false,
  limits: { tolerance_pct: atMost(1) },
  requirement: ({ tolerance_pct }) => `The weighings of each shot add up to no more than ${tolerance_pct} % below its approved charge`,
  interpretation: `The clause is one-sided, so a charge that is heavy by more than the tolerance is only a warning. A light shot fails once it begins, and no other shot makes up for it. A weighing counts only for a shot that has not begun, with ${CLOCKS_APART_S} s allowed between the scale's clock and the machine's. Where the recipe lists shots, each needs its lot, of the material that the recipe names. Word for word, the clause would forbid a full charge; it is read as allowing a shortfall of up to 1 %.`,
  priority: 'critical',
  advice: 'If the mould is still cold, stop, add powder and record the weighing. Otherwise hold the hull for QA.',
  plan(run, { tolerance_pct }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const { charges, uncounted } = chargesOf(run, recipe)
    const named = (charge: Charge, text: string): string => (charges.length > 1 ? `${shotName(charge)}: ${text}` : text)
    const checks = charges.flatMap((charge) =>
      [checkWeight(run, charge, tolerance_pct), ...(recipe.shots ? checkLots(run, charge) : [])].map((check) => ({
        ...check,
        message: named(charge, check.message),
      })),
    )
    if (uncounted.length > 0) {
      const late_kg = round(sum(uncounted.map(({ powder_kg }) => powder_kg)), 6)
      const status = (['fail', 'unknown'] as const).find((grave) => checks.some((check) => check.status === grave)) ?? 'warn'
      checks.push({ status, message: `${late_kg} kg was weighed with no shot left to go into, and is not counted` })
    }
    const limits = charges.map((charge) =>
      named(charge, `At least ${leastOf(charge, tolerance_pct)} kg (${charge.powder_kg} kg less ${tolerance_pct} %)`),
    )
    const weighed = charges.some(({ weighings }) => weighings.length > 0)
    return {
      checks: worstFirst(checks),
      limit: limits.join('. '),
      details: { approved_kg: recipe.powder_kg, weighed_kg: weighed ? round(sum(charges.map(({ weighed_kg }) => weighed_kg)), 6) : null },
    }
  },
})
