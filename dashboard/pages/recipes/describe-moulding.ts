import { lengthInWords } from '../../../rules/catalogue/moulding/stage-times.ts'
import type { MouldingRecipe } from '../../../rules/schemas/moulding-recipe.ts'
import { isOptional, type MouldingPhase, type StageKind } from '../../../rules/schemas/moulding-stage.ts'
import { label, quantityLabel } from '../../format/values.ts'
import { type Fact, type Part, said } from './parts.ts'

export const STAGE_KIND_LABELS: Record<StageKind, string> = {
  sintering: 'Sintering',
  after_sintering: 'After-sintering',
  cooling: 'Cooling',
  neither: 'Neither',
}

function stage(phase: MouldingPhase, { start_c }: MouldingRecipe): Part {
  const { name, counts_as, duration_s, at_least, until, major_rpm, minor_rpm, rock_deg, temperatures } = phase
  const names = temperatures.map(({ quantity, sensor }) => `${quantityLabel(quantity)}, ${sensor ?? 'any sensor'}`)
  const unique = names.map((point, index) => (names.indexOf(point) === index ? point : `${point} (${index + 1})`))
  const listed = (lines: (string | false | undefined)[]): string | undefined => lines.filter(Boolean).join('; ') || undefined
  return {
    title: label(name),
    facts: [
      ['Counts as', counts_as && STAGE_KIND_LABELS[counts_as]],
      [until ? 'Curves hold for' : 'Duration', isOptional(phase) ? 'Any, or none' : `${at_least ? 'At least ' : ''}${duration_s} s`],
      ['Lasts', until && lengthInWords(phase)],
      ['Major axis', said(major_rpm, 'rpm')],
      ['Minor axis', said(minor_rpm, 'rpm')],
      ['Rocking angle', said(rock_deg, '°')],
      ['Advisory, not judged', listed(temperatures.map(({ advisory }, index) => advisory && unique[index]))],
      ['Backups', listed(temperatures.map(({ sensor, backup }) => backup && `${backup} for ${sensor}`))],
    ],
    curves: temperatures.map(({ curve, warm_curve }, index) => ({
      label: unique[index] ?? '',
      curve,
      duration_s,
      warm: warm_curve,
      start_c,
    })),
  }
}

export function describeMoulding(recipe: MouldingRecipe): Part[] {
  const { powder_kg, shots = [], start_c, peak_air_c, max_dropout_s, phases } = recipe
  return [
    {
      title: 'Cycle',
      facts: [
        ['Powder', said(powder_kg, 'kg')],
        ...shots.map(
          (shot, index): Fact => [
            `Shot ${index + 1}`,
            `${shot.powder_kg} kg${shot.material ? ` of ${shot.material}` : ''}, with ${label(shot.phase).toLowerCase()}`,
          ],
        ),
        ['Mould starts at', said(start_c, '°C')],
        ['Peak internal air', said(peak_air_c, '°C')],
        ['Longest probe dropout', said(max_dropout_s, 's')],
      ],
    },
    ...phases.map((phase) => stage(phase, recipe)),
  ]
}
