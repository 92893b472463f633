import { orderOf } from '../../../rules/catalogue/moulding/cycle.ts'
import type { RunSummary } from '../../../rules/finding.ts'
import type { AssetEvent } from '../../../rules/schemas/event.ts'
import { MOULDING_PHASES } from '../../../rules/schemas/moulding-stage.ts'
import type { Recipe } from '../../../rules/schemas/recipe.ts'
import { label } from '../../format/values.ts'

export type EventType = AssetEvent['type']

export interface Field {
  name: string
  label: string
  /** Left out, it is text. A `ply` is a number or a name. */
  kind?: 'number' | 'list' | 'ply'
  /** The words for each value that it can have. */
  choices?: Record<string, string>
}

const number = (name: string, label: string): Field => ({ name, label, kind: 'number' })
const reason = { name: 'reason', label: 'Reason given' }
const shot = number('shot', 'Shot')
const doubt = { name: 'doubt', label: 'Doubt' }

export const EVENTS: Record<EventType, { label: string; fields: Field[] }> = {
  'run.started': {
    label: 'Run started',
    fields: [
      ...['Vessel', 'Recipe', 'Mould', 'Crew', 'Welder', 'Seam', 'Operator'].map((label) => ({ name: label.toLowerCase(), label })),
      { name: 'lots', label: 'Lots', kind: 'list' },
      doubt,
    ],
  },
  'powder.weighed': { label: 'Powder weighed', fields: [number('powder_kg', 'Powder (kg)'), { name: 'lot', label: 'Lot' }, shot, doubt] },
  'phase.started': { label: 'Phase started', fields: [{ name: 'phase', label: 'Phase' }, doubt] },
  'resin.mixed': {
    label: 'Resin mixed',
    fields: [number('resin_kg', 'Resin (kg)'), number('catalyst_g', 'Catalyst (g)'), number('resin_temp_c', 'Resin temperature (°C)')],
  },
  'ply.laid': {
    label: 'Ply laid',
    fields: [
      { name: 'ply', label: 'Ply', kind: 'ply' },
      { name: 'kind', label: 'Kind', choices: { csm: 'Chopped strand mat', wr: 'Woven roving' } },
      number('weight_g_m2', 'Weight (g/m²)'),
      { name: 'abraded', label: 'Abraded', choices: { true: 'Yes', false: 'No' } },
      number('direction_deg', 'Direction (°)'),
      number('overlap_mm', 'Overlap (mm)'),
      number('stagger_mm', 'Stagger (mm)'),
    ],
  },
  'run.ended': { label: 'Run ended', fields: [reason, doubt] },
  'run.aborted': { label: 'Run aborted', fields: [reason] },
}

/** A seam's phases are named by its WPS, and are typed. */
const PHASES: Partial<Record<RunSummary['process'], readonly string[]>> = { rotomoulding: MOULDING_PHASES, lamination: ['curing'] }

/** An event's fields in one run's form. A phase is chosen from those that the rules know, and the one on record. */
export function fieldsFor(type: EventType, { process }: RunSummary, event?: object, recipe?: Recipe): Field[] {
  const moulding = recipe?.process === 'rotomoulding' ? recipe : undefined
  const phases = moulding ? orderOf(moulding) : PHASES[process]
  return EVENTS[type].fields.flatMap((field) => {
    const recorded = textOf(event, field)
    if ((field === doubt || (field === shot && !moulding?.shots)) && !recorded) return []
    if (field.name !== 'phase' || !phases) return field
    const known = Object.fromEntries(phases.map((name) => [name, label(name)]))
    return { ...field, choices: recorded && !phases.includes(recorded) ? { ...known, [recorded]: `“${recorded}”, as recorded` } : known }
  })
}

/** A field of an event as a form holds it. A list has one entry a line, since an id may hold a comma. */
export const textOf = (event: object | undefined, { name }: Field): string =>
  [(event as Record<string, unknown> | undefined)?.[name] ?? []].flat().join('\n')

export function parsed({ name, kind }: Field, text: string): unknown {
  if (kind === 'list')
    return text
      .split(/\r?\n/)
      .map((entry) => entry.trim())
      .filter(Boolean)
  if (name === 'abraded') return text === 'true'
  return kind === 'number' || (kind === 'ply' && /^\d+$/.test(text)) ? Number(text) : text
}
