import { z } from 'zod'
import { isWithin, round, sum } from '../numbers.ts'
import { Id, Positive, Range, Text, uniqueList } from './common.ts'
import { isHeating, isOpenEnded, judgedPoints, kindOf, MOULDING_PHASES, MouldingPhase, standardKind } from './moulding-stage.ts'
import { recipeFields } from './recipe-common.ts'

/** A mould that is unheard for longer could leave its band and come back unseen. */
export const LONGEST_DROPOUT_S = 120
const MAX_STAGES = 20
/** What a PLC's step map means by these is no stage. */
const STEP_WORDS = ['idle', 'charging', 'running', 'ended', 'aborted']

const Shot = z.strictObject({
  phase: Id.describe('The stage with which it begins. It must be weighed before that'),
  powder_kg: Positive,
  material: Text.optional().describe('What its lot must state as its type or grade'),
})
export type Shot = z.infer<typeof Shot>

const Fields = z.strictObject({
  ...recipeFields,
  process: z.literal('rotomoulding'),
  powder_kg: Positive.describe('The whole charge'),
  shots: uniqueList(Shot, ({ phase }) => phase)
    .min(1)
    .max(MAX_STAGES)
    .optional()
    .describe('Left out, there is one, which begins with the first stage that counts as sintering'),
  start_c: Range.optional().describe('The approved range of the temperature at which the mould starts'),
  max_dropout_s: Positive.max(LONGEST_DROPOUT_S, `must be at most ${LONGEST_DROPOUT_S} s: a longer silence could hide an excursion`)
    .optional()
    .describe("A probe's gap up to this long, with the trace in band on both sides, is a warning"),
  phases: uniqueList(MouldingPhase, ({ name }) => name).max(MAX_STAGES),
  peak_air_c: Range.optional().describe('The window for the peak internal air temperature'),
})
export type MouldingRecipe = z.infer<typeof Fields>

type Complain = (message: string, ...path: (string | number)[]) => void

export const hasOwnStages = ({ phases }: Pick<MouldingRecipe, 'phases'>): boolean => phases.some(({ name }) => !standardKind(name))

/** Whether it says only what version 1 of the rules can read. */
export const isPlain = (recipe: MouldingRecipe): boolean =>
  !hasOwnStages(recipe) &&
  !(recipe.shots || recipe.start_c || recipe.max_dropout_s || recipe.limits?.['roto.rotation']?.longest_rest_s) &&
  recipe.phases.every(
    (phase) => !isOpenEnded(phase) && phase.temperatures.every(({ advisory, backup }) => !advisory && backup === undefined),
  )

function checkOrder(recipe: MouldingRecipe, complain: Complain): void {
  const kinds = recipe.phases.map(kindOf).filter((kind) => kind !== 'neither')
  if (hasOwnStages(recipe)) {
    if (kinds[0] !== 'sintering' || kinds.at(-1) !== 'cooling')
      complain('must begin with a stage that counts as sintering and end with one that counts as cooling, the others aside', 'phases')
  } else if (![MOULDING_PHASES.join(), 'sintering,cooling'].includes(kinds.join()))
    complain('must be sintering, after_sintering (if the cycle has one) and cooling, in that order', 'phases')
}

function checkStage(phase: MouldingPhase, recipe: MouldingRecipe, complain: Complain): void {
  const { name, counts_as, duration_s, at_least, until, temperatures } = phase
  const standard = standardKind(name)
  if (STEP_WORDS.includes(name.toLowerCase())) complain("is a word of a PLC's step map, and cannot name a stage", 'name')
  if (!standard && !counts_as) complain('is required, unless the name is sintering, after_sintering or cooling', 'counts_as')
  if (standard && (counts_as ?? standard) !== standard) complain(`must be ${standard}, as its name says`, 'counts_as')
  if (isHeating(phase) && isOpenEnded(phase))
    complain('is not for a heating stage, which class holds to its time', at_least ? 'at_least' : 'until')
  if (at_least && until) complain('cannot be given beside at_least', 'until')
  if (duration_s === 0 && !(at_least && kindOf(phase) === 'neither')) complain('must be more than 0', 'duration_s')
  // A plain recipe with a bare heating phase is taken, and its runs say what was left unjudged.
  if (isHeating(phase) && judgedPoints(phase).length === 0 && !isPlain(recipe))
    complain('needs a measuring point that is judged, as every heating stage does', 'temperatures')
  for (const [index, { sensor, warm_curve, backup }] of temperatures.entries()) {
    if (warm_curve && !recipe.start_c) complain('needs a range of starting temperature', 'temperatures', index, 'warm_curve')
    if (backup !== undefined && (sensor ?? backup) === backup)
      complain('must be another sensor than the one that the point names', 'temperatures', index, 'backup')
  }
}

function checkShots({ shots, phases, powder_kg }: MouldingRecipe, complain: Complain): void {
  if (!shots) return
  const places = shots.map((shot) => phases.findIndex(({ name }) => name === shot.phase))
  for (const [index, place] of places.entries()) {
    const stage = phases[place]
    if (!stage || !isHeating(stage)) complain('must be a heating stage of this recipe', 'shots', index, 'phase')
    else if (place < (places[index - 1] ?? 0)) complain('must come after the stage of the shot before', 'shots', index, 'phase')
  }
  const total_kg = round(sum(shots.map((shot) => shot.powder_kg)), 6)
  if (!isWithin(powder_kg, total_kg, total_kg)) complain(`must be what the shots add up to, ${total_kg} kg`, 'powder_kg')
}

export const MouldingRecipe = Fields.superRefine((recipe, context) => {
  const complain: Complain = (message, ...path) => context.addIssue({ code: 'custom', path, message })
  checkOrder(recipe, complain)
  for (const [index, phase] of recipe.phases.entries())
    checkStage(phase, recipe, (message, ...path) => complain(message, 'phases', index, ...path))
  checkShots(recipe, complain)
  if (recipe.start_c && recipe.start_c[0] === recipe.start_c[1]) complain('must be a range, not one temperature', 'start_c')
})
