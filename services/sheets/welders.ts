import { type Entry, refuseProblems } from '../../ingest/sheets/columns.ts'
import { placeIn, type Sheet } from '../../ingest/sheets/index.ts'
import { canonicalJson } from '../../rules/canonical.ts'
import type { Problem } from '../../rules/schemas/problems.ts'
import { Qualification, Welder } from '../../rules/schemas/welder.ts'
import type { Core } from '../core.ts'
import { changeOf, checked, type Item, outcomeOf } from './report.ts'

type Values = Entry['values']
type Key = keyof Qualification

const agrees = (held: Qualification, row: Values, key: Key): boolean =>
  held[key] === undefined || row[key] === undefined || held[key] === row[key]
const shares = (held: Qualification, row: Values, key: Key): boolean => row[key] !== undefined && held[key] === row[key]

/** How a row is known to be about a registered qualification, surest first. A renewal, with its own start, matches none. */
const MATCHES: ((held: Qualification, row: Values) => boolean)[] = [
  (held, row) => Object.keys(row).every((key) => shares(held, row, key as Key)),
  (held, row) => shares(held, row, 'valid_until') && agrees(held, row, 'certificate'),
  (held, row) => shares(held, row, 'valid_from') && agrees(held, row, 'certificate'),
  (held, row) => shares(held, row, 'certificate') && agrees(held, row, 'valid_from'),
]

/** For each row, the index of the qualification that it corrects. No two rows get the same. */
function matchRows(held: Qualification[], rows: Entry[]): Map<Entry, number> {
  const matched = new Map<Entry, number>()
  const taken = new Set<number>()
  for (const matches of MATCHES) {
    for (const row of rows.filter((one) => !matched.has(one))) {
      const index = held.findIndex((one, at) => !taken.has(at) && one.method === row.values.method && matches(one, row.values))
      if (index < 0) continue
      matched.set(row, index)
      taken.add(index)
    }
  }
  return matched
}

const inWords = ({ method, standard, certificate, valid_from, valid_until }: Qualification): string =>
  [method.replace('_', ' '), standard, certificate, `${valid_from ? `${valid_from} to` : 'until'} ${valid_until}`]
    .filter(Boolean)
    .join(', ')

function mergeQualifications(held: Qualification[], entries: Entry[], sheet: Sheet, problems: Problem[]): Qualification[] {
  const given = entries.map(({ line, values: { id: _id, name: _name, ...values } }) => ({ line, values }))
  const distinct = new Map(given.map((row) => [canonicalJson(row.values), row]))
  const rows = [...distinct.values()].filter(({ values }) => Object.keys(values).length > 0)
  const matched = matchRows(held, rows)
  const merged = [...held]
  for (const row of rows) {
    const index = matched.get(row) ?? merged.length
    const qualification = checked(Qualification, { ...merged[index], ...row.values }, { sheet, line: row.line, problems })
    if (qualification) merged[index] = qualification
  }
  return merged
}

function nameIn(rows: Entry[], sheet: Sheet, problems: Problem[]): Values[string] | undefined {
  const [first, ...others] = rows.filter(({ values }) => values.name)
  for (const { line } of others.filter(({ values }) => values.name !== first?.values.name))
    problems.push({ path: placeIn(sheet, line, 'name'), message: `row ${first?.line} gives this welder another name` })
  return first?.values.name
}

function itemOf(before: Welder | undefined, welder: Welder, row: number): Item {
  const held = before?.qualifications.map(inWords)
  const changes = [
    ...changeOf('Name', before?.name, welder.name),
    ...welder.qualifications.flatMap((one, index) => changeOf('Qualification', held?.[index], inWords(one))),
  ]
  return { id: welder.id, row, outcome: outcomeOf(before, changes), changes }
}

/** A row for each qualification. Those that the sheet leaves out stay, since past seams rest on them. */
export function importWelders(core: Core, sheet: Sheet, actor: string): Item[] {
  const problems: Problem[] = []
  const byId = new Map<string, Entry[]>()
  for (const entry of sheet.entries) {
    const id = String(entry.values.id ?? '')
    if (id) byId.get(id)?.push(entry) ?? byId.set(id, [entry])
    else problems.push({ path: placeIn(sheet, entry.line, 'id'), message: 'is required in every row' })
  }
  const merged = [...byId].flatMap(([id, rows]) => {
    const [before, line] = [core.yard.welders.get(id), rows[0]?.line ?? 0]
    if (!before && rows.every(({ values }) => Object.keys(values).length === 1))
      problems.push({
        path: placeIn(sheet, line, 'id'),
        message: `${id} has no name and no qualification. Remove the row if it is no welder`,
      })
    const name = nameIn(rows, sheet, problems) ?? before?.name
    const qualifications = mergeQualifications(before?.qualifications ?? [], rows, sheet, problems)
    const welder = checked(Welder, { id, ...(name && { name }), qualifications }, { sheet, line, problems })
    return welder ? { before, welder, line } : []
  })
  refuseProblems(problems)
  core.apply({ welders: merged.map(({ welder }) => welder) }, actor)
  return merged.map(({ before, welder, line }) => itemOf(before, welder, line))
}
