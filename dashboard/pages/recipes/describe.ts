// A recipe in words. The page that shows a revision and the one that compares two both come from it.
import type { RuleEntry } from '../../../rules/catalogue/describe.ts'
import { type Curve, combine } from '../../../rules/curve.ts'
import { round } from '../../../rules/numbers.ts'
import { QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { LaminationRecipe } from '../../../rules/schemas/lamination-recipe.ts'
import type { Process, Recipe } from '../../../rules/schemas/recipe.ts'
import type { WeldingRecipe, Windows } from '../../../rules/schemas/welding-recipe.ts'
import { label, quantityLabel } from '../../format/values.ts'
import { describeMoulding } from './describe-moulding.ts'
import { type Fact, type Part, said } from './parts.ts'

export const PROCESSES: Record<Process, string> = { rotomoulding: 'Rotational moulding', lamination: 'Lamination', welding: 'Welding' }
export const PLY_KINDS = { csm: 'Chopped strand mat', wr: 'Woven roving' }

export const yesNo = (value: boolean | undefined): string | undefined => (value === undefined ? undefined : value ? 'Yes' : 'No')

const UNITS = { c: '°C', s: 's', h: 'h', pct: '%', mm: 'mm', rpm: 'rpm', deg: '°', g_10min: 'g/10 min', j_mm: 'J/mm', shore_d: 'Shore D' }

/** `tolerance_c` gives "Tolerance (°C)". */
export function figureLabel(name: string): string {
  const [suffix, unit] =
    Object.entries(UNITS)
      .toReversed()
      .find(([ending]) => name.endsWith(`_${ending}`)) ?? []
  return suffix ? `${label(name.slice(0, -suffix.length - 1))} (${unit})` : label(name)
}

/** The half-width of the band round a moulding curve. */
export function toleranceOf({ process, limits }: Pick<Recipe, 'process' | 'limits'>, rules: RuleEntry[]): number | undefined {
  if (process !== 'rotomoulding') return undefined
  const own = limits?.['roto.temperature']?.tolerance_c
  return typeof own === 'number'
    ? own
    : rules.find(({ id }) => id === 'roto.temperature')?.figures.find(({ name }) => name === 'tolerance_c')?.value
}

function lamination({ catalyst_pct, air_setpoint_c, large, ply_interval_s, plies = [], cure }: LaminationRecipe): Part[] {
  const schedule = plies.map(
    ({ ply, kind, weight_g_m2, direction_deg }, index): Fact => [
      `Ply ${index + 1}`,
      [ply && `"${ply}"`, PLY_KINDS[kind], said(weight_g_m2, 'g/m²'), said(direction_deg, '°')].filter(Boolean).join(', '),
    ],
  )
  return [
    {
      title: 'Lay-up',
      facts: [
        ['Catalyst', said(catalyst_pct, '%')],
        ['Air set point', said(air_setpoint_c, '°C')],
        ['Large construction', yesNo(large)],
        ['Time between plies', said(ply_interval_s, 's')],
      ],
    },
    { title: 'Plies', facts: schedule },
    {
      title: 'Cure cycle',
      facts: [
        ['Oven', cure?.oven],
        ['Duration', said(cure?.duration_s, 's')],
      ],
      curves: cure && [{ label: 'Cure temperature', ...cure }],
    },
  ]
}

const windowFacts = (windows: Windows): Fact[] =>
  (Object.entries(windows) as [Quantity, [number, number]][]).map(([quantity, range]) => [
    quantityLabel(quantity),
    said(range, QUANTITIES[quantity].unit),
  ])

function jointFacts(joint: WeldingRecipe['joint']): Fact[] {
  if (!joint) return []
  return joint.type === 'butt'
    ? [
        ['Type', 'Butt'],
        ['Full penetration', yesNo(joint.full_penetration)],
        ['From a support', said(joint.from_support_pct, '% of span')],
        ['From a free edge', said(joint.from_free_edge_pct, '% of span')],
      ]
    : [
        ['Type', 'Fillet'],
        ['Leg', said(joint.leg_mm, 'mm')],
        ['Sides welded', said(joint.sides, '')],
        ['Thinner plate', said(joint.thinner_plate_mm, 'mm')],
        ['Design yield', said(joint.yield_n_mm2, 'N/mm²')],
      ]
}

function welding({ method, ndt, windows, phases = [], joint }: WeldingRecipe): Part[] {
  return [
    {
      title: 'Procedure',
      facts: [
        ['Method', label(method)],
        ['Stages', phases.map(({ name }) => name).join(', ') || undefined],
        ['Non-destructive tests', ndt?.join(', ') || undefined],
      ],
    },
    { title: 'Whole seam', facts: windowFacts(windows) },
    ...phases.map((phase) => ({ title: `Stage ${phase.name}`, facts: windowFacts(phase.windows) })),
    { title: 'Joint', facts: jointFacts(joint) },
  ]
}

export function describeRecipe(recipe: Recipe, rules: RuleEntry[]): Part[] {
  const titleOf = (rule: string): string => rules.find(({ id }) => id === rule)?.title ?? rule
  const { name, approval, max_gap_s, limits = {}, waivers = {} } = recipe
  const parts: Part[] = [
    {
      title: 'General',
      facts: [
        ['Name', name],
        ['Approval', approval && `${approval.reference}, from ${approval.date}`],
        ['Longest gap in readings', said(max_gap_s, 's')],
      ],
    },
    ...(recipe.process === 'rotomoulding'
      ? describeMoulding(recipe)
      : recipe.process === 'lamination'
        ? lamination(recipe)
        : welding(recipe)),
    ...Object.entries(limits).map(([rule, figures]) => ({
      title: `Own limits: ${titleOf(rule)}`,
      facts: Object.entries(figures).map(([figure, value]): Fact => [figureLabel(figure), String(value)]),
    })),
    { title: 'Waivers', facts: Object.entries(waivers).map(([rule, why]) => [titleOf(rule), why]) },
  ]
  return parts.filter(({ facts }) => facts.some(([, value]) => value !== undefined))
}

export interface Difference {
  what: string
  change: string
  curves?: { before: Curve; after: Curve; duration_s: number }
}

function changeOf(before: string | undefined, after: string | undefined): string {
  return before === undefined ? `added: ${after}` : after === undefined ? `removed (was ${before})` : `changed from ${before} to ${after}`
}

const MAX_POINTS_TOLD = 6

function curveChange(before: Curve, after: Curve): string {
  if (before.length === 0 || after.length === 0) return after.length > 0 ? 'curve added' : 'curve removed'
  const [was, is] = [new Map(before), new Map(after)]
  const times = [...new Set([...was.keys(), ...is.keys()])].filter((time) => was.get(time) !== is.get(time)).sort((a, b) => a - b)
  if (times.length > MAX_POINTS_TOLD) {
    const moved_c = Math.max(...combine(before, after, (a, b) => Math.abs(a - b)).map(([, by]) => by))
    return `curve redrawn, by up to ${round(moved_c, 1)} °C`
  }
  return times.map((time) => `point at ${time} s ${changeOf(said(was.get(time), '°C'), said(is.get(time), '°C'))}`).join('; ')
}

export function differences(before: Part[], after: Part[]): Difference[] {
  const factsOf = (parts: Part[]) =>
    new Map(parts.flatMap(({ title, facts }) => facts.map(([name, value]) => [`${title} · ${name}`, value] as const)))
  const curvesOf = (parts: Part[]) =>
    new Map(
      parts.flatMap(({ title, curves = [] }) =>
        curves.flatMap(({ warm, ...plot }) => [
          [`${title} · ${plot.label}`, plot] as const,
          ...(warm ? [[`${title} · ${plot.label}, from the warmest start`, { ...plot, curve: warm }] as const] : []),
        ]),
      ),
    )
  const [was, is, wasDrawn, isDrawn] = [factsOf(before), factsOf(after), curvesOf(before), curvesOf(after)]
  const facts = [...new Set([...is.keys(), ...was.keys()])].flatMap((what) =>
    was.get(what) === is.get(what) ? [] : { what, change: changeOf(was.get(what), is.get(what)) },
  )
  const plots = [...new Map([...wasDrawn, ...isDrawn])].flatMap(([what, { duration_s }]) => {
    const curves = { before: wasDrawn.get(what)?.curve ?? [], after: isDrawn.get(what)?.curve ?? [], duration_s }
    const change = curveChange(curves.before, curves.after)
    return change ? { what, change, curves } : []
  })
  return [...facts, ...plots]
}
