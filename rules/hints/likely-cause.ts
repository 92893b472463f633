import { phaseName, stretchOf, timeRuleOf } from '../catalogue/moulding/cycle.ts'
import { checkWeight, powder, shotName } from '../catalogue/moulding/powder.ts'
import { chargesOf } from '../catalogue/moulding/shots.ts'
import { stagesCounted, stageTitle } from '../catalogue/moulding/timing.ts'
import { readEvidence } from '../evidence.ts'
import type { Finding } from '../finding.ts'
import { median, round } from '../numbers.ts'
import { chartedBands, figuresOf } from '../plan.ts'
import type { Trace } from '../reading.ts'
import { isOpen, type Run, recipeOf } from '../run.ts'
import type { MouldingRecipe } from '../schemas/moulding-recipe.ts'
import { isOpenEnded } from '../schemas/moulding-stage.ts'
import { SECOND_MS, spoken } from '../time.ts'
import { readingsOf } from '../trace.ts'
import { type LikelyCause, type Suspect, spanInWords } from './cause.ts'
import { loadedWrong, thermalCause } from './thermal.ts'

interface Failure {
  run: Run
  recipe: MouldingRecipe
  traces: Trace[]
  finding: Finding
}
type Guess = Omit<Suspect, 'rule'> | undefined

/** Below this share of its speed a drive has stopped. */
const STOPPED = 0.2

function charge({ run, recipe }: Failure): Guess {
  const { charges, uncounted } = chargesOf(run, recipe)
  const { tolerance_pct = 0 } = figuresOf(powder, recipe)
  const light = charges.find((one) => checkWeight(run, one, tolerance_pct).status === 'fail')
  if (!light) return { at: run.started_at, message: 'Wrong powder: a lot is not the material of its shot' }
  const what = charges.length > 1 ? `${shotName(light)} is` : 'Charge'
  const late = uncounted.length > 0 ? ', or a weighing was entered late' : ''
  return { at: light.began_at ?? run.started_at, message: `${what} ${round(light.powder_kg - light.weighed_kg, 2)} kg light${late}` }
}

function heat({ run, recipe, traces, finding }: Failure): Guess {
  const loaded = loadedWrong(run, recipe)
  if (loaded) return { at: run.started_at - 1, message: loaded }
  const [first] = finding.excursions
  const bands = chartedBands(run).filter(({ rule }) => rule === finding.rule)
  const message = first && thermalCause(run, recipe, bands, traces, first)
  return first && message ? { at: Date.parse(first.from), message } : undefined
}

function drive({ run, traces, finding: { excursions, worst } }: Failure): Guess {
  const [first] = excursions
  if (!first) return { at: Date.parse(worst?.at ?? '') || run.started_at, message: 'Drive stopping again and again' }
  const { peak, limit, sensor, quantity } = first
  const [from, to] = [Date.parse(first.from), Date.parse(first.to)]
  const newest = traces.find((trace) => trace.sensor === sensor && trace.quantity === quantity)?.ts
  const goesOn = isOpen(run) && newest?.[newest.length - 1] === to
  const span = spanInWords({ from, to: goesOn ? Number.POSITIVE_INFINITY : to }, run)
  // A slow drive passes through rest too, each time that it reverses.
  const speeds = readingsOf({ asset: run.asset.id, sensor, quantity }, traces, { from, to }).map(({ value }) => Math.abs(value))
  const how = Math.abs(peak) > Math.abs(limit) ? 'running fast' : median(speeds) < STOPPED * Math.abs(limit) ? 'stalled' : 'running slow'
  return { at: from, message: `Drive ${how} ${span}` }
}

/** The stage of this rule that lay furthest from its time. */
function timing({ run, recipe, finding }: Failure): Guess {
  const stages = recipe.phases
    .filter((phase) => timeRuleOf(phase) === finding.rule)
    .flatMap((phase) => {
      const stretch = stretchOf(run, recipe, [phase])
      if (!stretch) return []
      const due = stretch.from + phase.duration_s * SECOND_MS
      const cooled = run.cooled?.get(phase.name)?.value !== undefined
      const over_ms = phase.until ? (cooled || stretch.state === 'open' ? 0 : Number.NEGATIVE_INFINITY) : stretch.until - due
      return { phase, at: Math.min(due, stretch.until), over_ms: isOpenEnded(phase) ? Math.min(0, over_ms) : over_ms }
    })
  // A stage that is still going on is to blame only if no finished one is.
  const size = ({ over_ms }: { over_ms: number }): number => (over_ms === Number.POSITIVE_INFINITY && finding.worst ? 0 : Math.abs(over_ms))
  const [worst] = stages.sort((a, b) => size(b) - size(a))
  if (!worst) return undefined
  const { phase, at, over_ms } = worst
  const by = Number.isFinite(over_ms) ? `${spoken(Math.round(Math.abs(over_ms) / SECOND_MS) * SECOND_MS)} ` : ''
  if (over_ms > 0) return { at, message: `Left in ${phaseName(phase.name)} ${by}too long` }
  const demoulded = phase === stagesCounted(recipe, 'cooling').at(-1)
  return { at, message: demoulded ? `Demoulded ${phase.at_least ? 'at least ' : ''}${by}early` : `${stageTitle(phase)} ended ${by}early` }
}

function melt({ run, finding: { worst } }: Failure): Guess {
  const tooHot = worst?.limit != null && worst.value > worst.limit
  // The peak follows from all that went before it, so it leads only if nothing else failed.
  return {
    at: run.ended_at ?? Number.MAX_SAFE_INTEGER,
    message: tooHot ? 'Overcooked: too much heat for this charge' : 'Undercooked: too little heat for this charge',
  }
}

const GUESSES: Record<string, (failure: Failure) => Guess> = {
  'roto.powder': charge,
  'roto.temperature': heat,
  'roto.rotation': drive,
  'roto.time': timing,
  'roto.cooling': timing,
  'roto.stages': timing,
  'roto.peak_air': melt,
}

/** The likeliest cause of a moulding's failure, in the shop's words: of all that went wrong, what began first. */
export function likelyCause(read: Run, given: Trace[], findings: Finding[]): LikelyCause | undefined {
  const recipe = recipeOf(read, 'rotomoulding')
  const failed = findings.filter(({ rule, status }) => status === 'fail' && GUESSES[rule])
  if (!recipe || failed.length === 0) return undefined
  const { run, traces } = readEvidence(read, given)
  const suspects = failed.flatMap((finding): Suspect[] => {
    const guess = GUESSES[finding.rule]?.({ run, recipe, traces, finding })
    return guess ? [{ ...guess, rule: finding.rule }] : []
  })
  const [first] = suspects.sort((a, b) => a.at - b.at)
  return first && { rule: first.rule, message: first.message }
}
