import { ASSET_QUANTITIES } from '../quantities.ts'
import type { Trace, Window } from '../reading.ts'
import { lastInstant, type Run, recipeOf } from '../run.ts'
import { Refusal } from '../schemas/problems.ts'
import type { WeldingRecipe, Windows } from '../schemas/welding-recipe.ts'
import { valuesIn, windowAround } from './samples.ts'

/** Room on either side of what one seam showed, as a share of its highest value. */
const MARGIN = 0.05

/** The shop's air is no setting of the machine. */
const SETTINGS = ASSET_QUANTITIES.welding_station.filter((quantity) => quantity !== 'air_temp_c')

/** The quantities that the seam's own WPS holds or, where it has none, every setting that was recorded. */
function windowsOf(traces: Trace[], window: Window, approved?: Windows): Windows {
  const quantities = approved ? ASSET_QUANTITIES.welding_station.filter((quantity) => approved[quantity]) : SETTINGS
  return Object.fromEntries(
    quantities.flatMap((quantity) => {
      const values = valuesIn(traces, quantity, window)
      const highest = values.at(-1)
      if (highest === undefined) return approved ? [[quantity, approved[quantity]]] : []
      return [[quantity, windowAround(values, Math.abs(highest) * MARGIN, quantity === 'pressure_bar' ? 2 : 0, approved?.[quantity])]]
    }),
  )
}

export function draftWelding(
  run: Run,
  traces: Trace[],
  given?: WeldingRecipe['method'],
): Pick<WeldingRecipe, 'method' | 'windows' | 'phases'> {
  const source = recipeOf(run, 'welding')
  const method = given ?? source?.method
  if (!method) throw new Refusal('invalid', [{ path: 'method', message: 'is required, since the seam followed no registered WPS' }])
  const seam = { from: run.started_at, to: lastInstant(run) }
  const stages = method === 'butt_fusion' ? run.phases : []
  const phases = stages.flatMap(({ phase: name, ts }, index) => {
    const approved = source?.phases?.find((phase) => phase.name === name)
    const window = { from: ts, to: (stages[index + 1]?.ts ?? seam.to + 1) - 1 }
    return source && !approved ? [] : [{ name, windows: windowsOf(traces, window, approved?.windows) }]
  })
  if (phases.length === 0) return { method, windows: windowsOf(traces, seam, source?.windows) }
  return { method, windows: windowsOf(traces, seam, source?.windows ?? {}), phases }
}
