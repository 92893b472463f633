// What the record says of a moulding beyond its findings.
import type { Content } from 'pdfmake/interfaces.js'
import { phaseName } from '../../../rules/catalogue/moulding/cycle.ts'
import { rotation } from '../../../rules/catalogue/moulding/rotation.ts'
import { chargesOf, lotsOf } from '../../../rules/catalogue/moulding/shots.ts'
import { lengthInWords } from '../../../rules/catalogue/moulding/stage-times.ts'
import { startPoints } from '../../../rules/catalogue/moulding/start.ts'
import { approvedSeconds, secondsOf, stagesCounted, stageTitle } from '../../../rules/catalogue/moulding/timing.ts'
import { pointName } from '../../../rules/coverage.ts'
import { readEvidence } from '../../../rules/evidence.ts'
import { round } from '../../../rules/numbers.ts'
import { figuresOf } from '../../../rules/plan.ts'
import { type Run, readRun, recipeOf } from '../../../rules/run.ts'
import { hasOwnStages, type MouldingRecipe } from '../../../rules/schemas/moulding-recipe.ts'
import {
  isHeating,
  isOpenEnded,
  isOptional,
  judgedPoints,
  kindOf,
  type MouldingPhase,
  probeKey,
} from '../../../rules/schemas/moulding-stage.ts'
import { SECOND_MS, spoken } from '../../../rules/time.ts'
import { type Cell, strong, subheading, table } from './blocks.ts'
import { COLOURS } from './document.ts'
import { type Evidenced, rangesInWords } from './traces.ts'
import { distinct, grouped, joined } from './words.ts'

const NOT_RECORDED = strong('Not recorded', COLOURS.bad)
const lasted = (seconds: unknown): Cell => (typeof seconds === 'number' ? spoken(seconds * SECOND_MS) : NOT_RECORDED)

function approvedTime(phases: MouldingPhase[]): string {
  const [only, other] = phases
  if (!only || !other) return only ? lengthInWords(only) : ''
  if (phases.some(({ until }) => until)) return 'By stage'
  return `${phases.some(isOpenEnded) ? 'at least ' : ''}${spoken(approvedSeconds(phases) * SECOND_MS)}`
}

function shotRows(run: Run, recipe: MouldingRecipe): Cell[][] {
  return (recipe.shots ? chargesOf(run, recipe).charges : []).map((charge) => [
    `Shot ${charge.number}, ${phaseName(charge.phase)}`,
    charge.weighings.length > 0 ? `${charge.weighed_kg} kg, lot ${lotsOf(run, charge)?.join(', ') ?? 'not named'}` : NOT_RECORDED,
    joined([`${charge.powder_kg} kg`, charge.material]),
  ])
}

function startRows({ starts }: Run, recipe: MouldingRecipe): Cell[][] {
  const known = startPoints(recipe).points.flatMap((point) => {
    const start = starts?.get(probeKey(point))?.value
    return start === undefined ? [] : joined([`${round(start, 1)} °C`, point.sensor && `(${point.sensor})`], ' ')
  })
  return recipe.start_c ? [['Starting temperature', known.join(', ') || NOT_RECORDED, `${recipe.start_c.join(' to ')} °C`]] : []
}

function stageTable(run: Run, recipe: MouldingRecipe): Content {
  const rows = recipe.phases.map((phase): Cell[] => {
    const skipped = isOptional(phase) && !run.phases.some((started) => started.phase === phase.name)
    return [
      stageTitle(phase),
      phaseName(kindOf(phase)),
      skipped ? 'Left out' : lasted(secondsOf(run, recipe, [phase])),
      lengthInWords(phase),
    ]
  })
  return table({ Stage: 27, 'Counts as': 24, Recorded: 24, Approved: 25 }, rows, subheading('Stages'))
}

/** The seven items that the clause asks for, in its order. */
export function mouldingData({ run: record, facts, traces: all }: Evidenced): Content {
  const { run, traces } = readEvidence(readRun(facts), all)
  const recipe = recipeOf(run, 'rotomoulding')
  const details = Object.assign({}, ...record.findings.map((finding) => finding.details))
  const approved = (kind: Parameters<typeof stagesCounted>[1]): string => (recipe ? approvedTime(stagesCounted(recipe, kind)) : '')
  const ofLots = (field: 'density_g_cm3' | 'melt_index_g_10min', unit: string): Cell => {
    const lines = record.lots.map((id) => {
      const value = facts.lots.find((lot) => lot.id === id)?.[field]
      return `${value === undefined ? 'Not recorded' : `${value} ${unit}`} (lot ${id})`
    })
    return lines.join('\n') || NOT_RECORDED
  }
  const temperatures = traces.filter(({ quantity }) => quantity.endsWith('_c'))
  const hasAfter = !recipe || approved('after_sintering') !== ''
  const rows: Cell[][] = [
    [
      'Weighed quantity of powder',
      typeof details.weighed_kg === 'number' ? `${details.weighed_kg} kg` : NOT_RECORDED,
      recipe ? `${recipe.powder_kg} kg` : '',
    ],
    ...(recipe ? [...shotRows(run, recipe), ...startRows(run, recipe)] : []),
    ['Temperature', temperatures.length > 0 ? rangesInWords(temperatures) : NOT_RECORDED, recipe ? 'The bands drawn below' : ''],
    ['Sintering time', lasted(details.sintering_s), approved('sintering')],
    ['After-sintering time', hasAfter ? lasted(details.after_sintering_s) : 'This cycle has none', approved('after_sintering')],
    ['Cooling time', lasted(details.cooling_s), approved('cooling')],
    ['Total moulding time', lasted(details.total_moulding_s), approvedTime(recipe?.phases ?? [])],
    ['Density', ofLots('density_g_cm3', 'g/cm³'), ''],
    ['Melt index', ofLots('melt_index_g_10min', 'g/10 min'), ''],
  ]
  return [
    table({ Item: 27, Recorded: 48, Approved: 25 }, rows, subheading('Process data (BKI-TP 4.B.4.2)')),
    recipe && hasOwnStages(recipe) ? stageTable(run, recipe) : [],
  ]
}

/** What a moulding's recipe leaves unjudged or allows, for page one. */
export function mouldingRemarks({ facts: { recipe } }: Evidenced): [kind: string, text: string][] {
  if (recipe?.process !== 'rotomoulding') return []
  const stagesIn = (phases: MouldingPhase[]): string => distinct(phases.map(({ name }) => phaseName(name))).join(', ')
  const advisory = grouped(
    recipe.phases.flatMap((phase) => phase.temperatures.flatMap((point) => (point.advisory ? { point, phase } : []))),
    ({ point }) => probeKey(point),
  ).map((own) => `${pointName(own[0].point)}${own.length < recipe.phases.length ? `, in ${stagesIn(own.map(({ phase }) => phase))}` : ''}`)
  // A bare heating stage is a finding.
  const bare = recipe.phases.filter((phase) => !isHeating(phase) && !isOptional(phase) && judgedPoints(phase).length === 0)
  const neither = stagesCounted(recipe, 'neither')
  const { longest_rest_s = 0, resting_pct } = figuresOf(rotation, recipe)
  const allowed = joined(
    [
      recipe.max_dropout_s !== undefined && `probe dropouts of up to ${recipe.max_dropout_s} s`,
      longest_rest_s > 0 && `drive rests of up to ${longest_rest_s} s, and ${resting_pct} % of the time in all`,
    ],
    '; ',
  )
  const remarks: [string, string | false][] = [
    ['Advisory', advisory.length > 0 && `Charted, and not judged: ${advisory.join('; ')}`],
    ['Not judged', bare.length > 0 && `The recipe has no judged temperature in ${stagesIn(bare)}`],
    ['Other stages', neither.length > 0 && `Counted as neither heating nor cooling: ${stagesIn(neither)}`],
    ['Allowance', allowed !== '' && `The recipe allows ${allowed}`],
  ]
  return remarks.flatMap(([kind, text]): [string, string][] => (text ? [[kind, text]] : []))
}
