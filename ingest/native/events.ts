import type { AssetKind } from '../../rules/quantities.ts'
import { RunEvent } from '../../rules/schemas/event.ts'
import { parseOrRefuse } from '../../rules/schemas/problems.ts'
import type { JsonObject } from '../json.ts'
import { misspellingsOf } from '../misspelling.ts'
import { quoted, refuse } from '../refuse.ts'
import { agree, numberOf, spellingsOf } from '../units.ts'
import { type ElementReader, instantOf } from './element.ts'

const KINDS_WITH_RUNS: readonly AssetKind[] = ['moulder', 'lamination_zone', 'welding_station']
const MEASURED = /_(?:c|kg|g|g_m2|mm|deg)$/
/** No charge or mix weighs this many kilograms, so "42,500" is 42.5. */
const MOST = 3000

/** For each type of event, the names that its fields may be sent under. */
const TYPES = new Map(
  RunEvent.options.map(({ shape }) => {
    const spellings = spellingsOf(Object.keys(shape))
    const meantFor = misspellingsOf([...spellings.keys()].filter((name) => name.includes('_')))
    return [shape.type.value as unknown, { spellings, meantFor }]
  }),
)

const WORDS = ['type', 'phase', 'kind']
const plain = (word: unknown): unknown => (typeof word === 'string' ? word.trim().toLowerCase() : word)

/** The event's own fields, in metric units. A null is a field left out. */
function fieldsOf(element: JsonObject, problems: string[]): JsonObject {
  const { spellings, meantFor } =
    TYPES.get(plain(element.type)) ?? refuse(`type must be one of ${[...TYPES.keys()].join(', ')}, not ${quoted(element.type)}`)
  const fields: JsonObject = {}
  for (const [key, given] of Object.entries(element).filter(([, value]) => value !== null)) {
    const spelling = spellings.get(key)
    if (!spelling) {
      const meant = meantFor(key)
      if (meant) problems.push(`${quoted(key)} is not a known field: did you mean ${meant}?`)
    } else if (MEASURED.test(spelling.field)) {
      const fits = (number: number): boolean =>
        spelling.convert(number) <= (/_(?:c|kg)$/.test(spelling.field) ? MOST : Number.POSITIVE_INFINITY)
      const value = spelling.convert(numberOf(given, fits) ?? refuse(`${key} must be a number, not ${quoted(given)}`))
      const earlier = numberOf(fields[spelling.field])
      if (earlier !== undefined && !agree(earlier, value)) refuse(`${spelling.field} is given in two units, with different values`)
      if (earlier === undefined || key === spelling.field) fields[spelling.field] = value
    } else fields[key] = WORDS.includes(key) ? plain(given) : given
  }
  return fields
}

export const readEvent: ElementReader = (element, origin, into) => {
  const { asset } = origin
  if (!KINDS_WITH_RUNS.includes(asset.kind)) refuse(`${asset.id} is a ${asset.kind}, which has no runs and so takes no events`)
  const problems: string[] = []
  const fields = fieldsOf(element, problems)
  const { ts, note } = instantOf(fields.ts ?? refuse('ts: is required in an event'), origin)
  // Timed by its arrival, an event that is delivered twice would count twice.
  if (note) fields.doubt = "The device's clock was not set, so this event is timed by its arrival, and a repeat of it cannot be told"
  into.events.push({ ...parseOrRefuse(RunEvent, { ...fields, ts }), asset: asset.id })
  return problems
}
