import { defineRule, type Plan } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { type Qualification, validityOn, type Welder, type WeldMethod } from '../../schemas/welder.ts'
import { fail, NO_RECIPE, pass, unknown } from '../checks.ts'

/** `held` is ordered by last day, so the nearest miss on either side of the day is named. */
function whyNone(held: Qualification[], day: string): string {
  const lapsed = held.findLast((qualification) => validityOn(qualification, day) === 'expired')
  const coming = held.find((qualification) => validityOn(qualification, day) === 'not_yet_valid')
  if (lapsed) return `the last one expired on ${lapsed.valid_until}`
  return coming ? `the next is valid from ${coming.valid_from}` : 'none is registered for that method'
}

function qualified({ id, qualifications }: Welder, method: WeldMethod, day: string): Plan {
  const held = qualifications.filter((held) => held.method === method).sort((a, b) => a.valid_until.localeCompare(b.valid_until))
  const valid = held.findLast((qualification) => validityOn(qualification, day) === 'valid')
  const welding = `${method.replace('_', ' ')} welding`
  const check = valid
    ? pass(`Welder ${id} is qualified for ${welding} until ${valid.valid_until}`)
    : fail(`Welder ${id} had no qualification for ${welding} on ${day}: ${whyNone(held, day)}`)
  const { standard = null, certificate = null, valid_until = null } = valid ?? {}
  return { checks: [check], details: { welder: id, method, standard, certificate, valid_until } }
}

export const qualification = defineRule({
  id: 'weld.qualification',
  title: 'Welder qualification',
  clause: 'BKI-TP 4.C.4.4; Tasneef Sec.2 1.2.5; AMSA, Qualification of welders',
  processes: ['welding'],
  window: 'The day on which the seam starts',
  waivable: true,
  limits: {},
  requirement: () => "The welder holds a qualification for the WPS's method that is valid on the day",
  interpretation:
    "The first and last days both count, in the yard's time zone. A registered welder who is qualified only for another method, or for none, fails; an unnamed or unregistered one is unknown. The clauses accept any recognised standard, so the record names the standard and leaves its recognition to the surveyor.",
  priority: 'high',
  advice: 'Stop the seam and hand it to a qualified welder. If the certificate has been renewed, ask QA to register it.',
  plan(run) {
    const named = run.start?.welder
    if (named === undefined) return { checks: [unknown('The seam names no welder')] }
    if (!run.welder) return { checks: [unknown(`Welder ${named} is not registered`)] }
    const recipe = recipeOf(run, 'welding')
    return recipe ? qualified(run.welder, recipe.method, run.day) : NO_RECIPE
  },
})
