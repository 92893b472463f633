import { type Entry, refuseProblems } from '../../ingest/sheets/columns.ts'
import { placeIn, type Sheet } from '../../ingest/sheets/index.ts'
import { LAYOUTS } from '../../ingest/sheets/layouts.ts'
import { Lot } from '../../rules/schemas/lot.ts'
import type { Problem } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { stayProblems } from '../registers/stays.ts'
import { changeOf, checked, type Item, outcomeOf } from './report.ts'

/** From the lightest core foam to glass. A figure outside this is in another unit. */
const DENSITY_G_CM3 = { low: 0.01, high: 3 }

/** The lot as its row would give it. */
const asRow = ({ sample, storage, ...lot }: Lot): Record<string, unknown> => ({
  ...lot,
  material: lot.material.replace('pe_', 'PE '),
  'sample.id': sample?.id,
  'sample.location': sample?.location,
  store: storage?.at(-1)?.store,
})

function merged(before: Lot | undefined, values: Entry['values']): unknown {
  const { 'sample.id': id, 'sample.location': location, store, ...fields } = values
  const sample = { ...before?.sample, ...(id && { id }), ...(location && { location }) }
  return { ...before, ...fields, ...((id || location) && { sample }), ...(store && !before?.storage?.length && { storage: [{ store }] }) }
}

/** What the schema cannot see, by field. */
function clashes({ yard }: Core, lot: Lot, { store, density_g_cm3 }: Entry['values']): Problem[] {
  const stays = stayProblems(lot, yard.timezone, (id) => yard.assets.get(id)?.kind === 'store')
  const problems = stays.map(({ message }) => ({ path: 'store', message }))
  const current = lot.storage?.at(-1)?.store
  if (store && store !== current)
    problems.push({ path: 'store', message: `the lot is in ${current}. Record a move on its page, with the date` })
  if (Number(density_g_cm3) < DENSITY_G_CM3.low || Number(density_g_cm3) > DENSITY_G_CM3.high)
    problems.push({
      path: 'density_g_cm3',
      message: `no material has a density of ${density_g_cm3} g/cm³. Put the unit in the heading, as "Density (kg/m³)"`,
    })
  return problems
}

/** Finds the lots that the sheet gives a sample id which, once it is imported, another lot has too. */
function takenSamples({ yard }: Core, lots: Lot[]): (lot: Lot) => Problem[] {
  const owners = new Map<string | undefined, string[]>()
  for (const { id, sample } of new Map([...yard.lots.all(), ...lots].map((lot) => [lot.id, lot])).values())
    owners.get(sample?.id)?.push(id) ?? owners.set(sample?.id, [id])
  return ({ id, sample }) => {
    const isNew = sample?.id && sample.id !== yard.lots.get(id)?.sample?.id
    const other = isNew && owners.get(sample.id)?.find((owner) => owner !== id)
    return other ? [{ path: 'sample.id', message: `${sample.id} is the sample of lot ${other}` }] : []
  }
}

function itemOf(before: Lot | undefined, lot: Lot, row: number): Item {
  const [was, is] = [before && asRow(before), asRow(lot)]
  const changes = LAYOUTS.lots.slice(1).flatMap(({ name, title }) => changeOf(title, was?.[name], is[name]))
  return { id: lot.id, row, outcome: outcomeOf(before, changes), changes }
}

/** A row adds to what is registered, and a blank cell leaves it as it is. */
export function importLots(core: Core, sheet: Sheet, actor: string): Item[] {
  const problems: Problem[] = []
  const rows = sheet.entries.flatMap(({ line, values }) => {
    const before = core.yard.lots.get(String(values.id ?? ''))
    const lot = checked(Lot, merged(before, values), { sheet, line, problems })
    return lot ? { line, values, before, lot } : []
  })
  const lots = rows.map(({ lot }) => lot)
  const takenSample = takenSamples(core, lots)
  const firstLines = new Map(rows.toReversed().map(({ lot, line }) => [lot.id, line]))
  for (const { line, values, lot } of rows) {
    const first = firstLines.get(lot.id)
    const repeated = first === line ? [] : [{ path: 'id', message: `${lot.id} is in row ${first} too` }]
    for (const { path, message } of [...repeated, ...clashes(core, lot, values), ...takenSample(lot)])
      problems.push({ path: placeIn(sheet, line, path), message })
  }
  refuseProblems(problems)
  core.apply({ lots }, actor)
  return rows.map(({ before, lot, line }) => itemOf(before, lot, line))
}
