import { checkBands } from '../../band.ts'
import { flat } from '../../curve.ts'
import { ASSET_QUANTITIES, QUANTITIES } from '../../quantities.ts'
import { type Band, defineRule, type Study } from '../../rule.ts'
import { maxGapOf, type Run, recipeOf } from '../../run.ts'
import type { WeldingRecipe, Windows } from '../../schemas/welding-recipe.ts'
import { iso } from '../../time.ts'
import { NO_RECIPE, unknown } from '../checks.ts'
import { type Stretch, stretchesOf } from './stretches.ts'

const rangesOf = (windows: Windows) =>
  ASSET_QUANTITIES.welding_station.flatMap((quantity) => {
    const range = windows[quantity]
    return range ? [{ quantity, low: range[0], high: range[1] }] : []
  })

function inWords({ windows, phases = [] }: WeldingRecipe): string[] {
  const said = (windows: Windows, when: string): string[] =>
    rangesOf(windows).map(({ quantity, low, high }) => `${QUANTITIES[quantity].label} ${low}–${high} ${QUANTITIES[quantity].unit}${when}`)
  return [...said(windows, ''), ...phases.flatMap((phase) => said(phase.windows, ` in ${phase.name}`))]
}

const bandsOf = (run: Run, { windows, phase, from, to, known_until }: Stretch): Band[] =>
  rangesOf(windows).map(({ quantity, low, high }) => ({
    asset: run.asset.id,
    quantity,
    phase,
    from,
    to: known_until ?? to,
    low: flat(low),
    high: flat(high),
    max_gap_s: known_until === from ? null : maxGapOf(run),
  }))

/** Readings that may be the seam's or an idle machine's. They cannot fail it, but QA is told of one outside its window. */
function inDoubt(run: Run, stretch: Stretch): Study[] {
  const { known_until, to } = stretch
  if (known_until === undefined || known_until >= to) return []
  const doubtful = { ...stretch, from: known_until + 1, known_until: undefined }
  const bands = bandsOf(run, doubtful)
  const judge: Study['judge'] = (traces) =>
    checkBands(bands, traces, () => true).flatMap(({ status, message, at }) =>
      status === 'fail' && at !== undefined ? [unknown(`${message}, at ${iso(at)}, when that limit may no longer have applied`)] : [],
    )
  return [{ asset: run.asset.id, from: doubtful.from, to, quantities: bands.map(({ quantity }) => quantity), judge }]
}

export const parameters = defineRule({
  id: 'weld.parameters',
  title: 'Welding parameters',
  clause: 'BKI-TP 4.C.4.4; Tasneef Sec.2 1.2.5',
  processes: ['welding'],
  window: 'The whole seam, or the phase of a butt fusion for which the WPS gives the window',
  waivable: true,
  limits: {},
  requirement: () => 'Each quantity for which the WPS gives a window stays inside it',
  interpretation:
    'The clauses ask for a WPS but give no temperature, speed or pressure, so every window comes from the WPS, and one with no windows is unknown. Where the end of a seam or phase was never recorded, readings after its last event may be those of an idle machine or of the next phase: they leave the rule unknown. Within a seam that did end, a reading that none of the possible phases allows still fails.',
  priority: 'critical',
  advice: 'Stop welding and let the machine come back into its window. Mark the place on the seam for QA.',
  plan(run) {
    const recipe = recipeOf(run, 'welding')
    if (!recipe) return NO_RECIPE
    const windows = inWords(recipe)
    if (windows.length === 0) return { checks: [unknown('The WPS gives no windows')] }
    const { stretches, checks } = stretchesOf(run, recipe)
    return {
      limit: `From the WPS: ${windows.join(', ')}`,
      checks,
      bands: stretches.flatMap((stretch) => bandsOf(run, stretch)),
      studies: stretches.flatMap((stretch) => inDoubt(run, stretch)),
    }
  },
})
