/** The sample boat as skin, foam and skin again, with a fan, mist and a wait. */
import { Lot } from '../../rules/schemas/lot.ts'
import { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { DINGHY, type MouldingOptions, POWDER, START } from './yard.ts'

export const FOAM = Lot.parse({ ...POWDER, id: 'FOAM-26-01', type: 'PE foam' })

const stage = (name: string, counts_as: string, duration_s: number, from_c: number, to_c: number, more = {}) => ({
  name,
  counts_as,
  duration_s,
  major_rpm: 6,
  temperatures: [
    {
      sensor: 'keel',
      curve: [
        [0, from_c],
        [duration_s, to_c],
      ],
    },
  ],
  ...more,
})

/** The stages begin at 0, 120, 520, 820, 1000 and 1300 s, and the last is over at 1700 s. */
export const stagedRecipe = (mist: object = { at_least: true }) =>
  MouldingRecipe.parse({
    ...DINGHY,
    powder_kg: 30,
    shots: [
      { phase: 'skin', powder_kg: 20, material: 'MDPE' },
      { phase: 'foam', powder_kg: 10, material: 'PE foam' },
    ],
    phases: [
      stage('pre-heat', 'neither', 120, 30, 60),
      stage('skin', 'sintering', 400, 60, 180),
      stage('foam', 'sintering', 300, 180, 220),
      stage('soak', 'after_sintering', 180, 220, 220),
      stage('fan', 'cooling', 300, 220, 160),
      stage('mist', 'cooling', 400, 160, 60, mist),
      { name: 'wait', counts_as: 'neither', duration_s: 0, at_least: true },
    ],
  })

/** Seconds into the run, kilograms, and any further fields. */
export type Weighed = [number, number, object?]

export const SOUND_WEIGHINGS: Weighed[] = [
  [10, 20, { lot: POWDER.id }],
  [400, 10, { lot: FOAM.id }],
]

/** It has no wait, unless `seconds` gives one. */
export function staged({ weighed = SOUND_WEIGHINGS, ...options }: MouldingOptions & { weighed?: Weighed[] } = {}): MouldingOptions {
  const weighings = weighed.map(([s, powder_kg, more]) => ({ type: 'powder.weighed', ts: START + s * 1000, powder_kg, ...more }))
  return {
    recipe: stagedRecipe(),
    powder: [],
    lots: [FOAM],
    ...options,
    events(planned) {
      const [{ run, asset }] = planned
      const entered = planned.filter((event) => event.phase !== 'wait' || options.seconds?.wait)
      const all = [...entered, ...weighings.map((weighing) => ({ ...weighing, run, asset }))].sort((a, b) => a.ts - b.ts)
      return options.events?.(all) ?? all
    },
  }
}
