import type { AssetKind } from '../../rules/quantities.ts'
import { RunEvent } from '../../rules/schemas/event.ts'
import { parseOrRefuse } from '../../rules/schemas/problems.ts'
import type { JsonObject } from '../json.ts'
import { misspellingsOf } from '../misspelling.ts'
import { quoted, refuse } from '../refuse.ts'
import { parseTimestamp } from '../timestamps.ts'
import { agree, numberOf, spellingsOf } from '../units.ts'
import type { ElementReader } from './element.ts'

const KINDS_WITH_RUNS: readonly AssetKind[] = ['moulder', 'lamination_zone', 'welding_station']
const MEASURED = /_(?:c|kg|g|g_m2)$/

/** For each type of event, the names that its fields may be sent under. */
const TYPES = new Map(
  RunEvent.options.map(({ shape }) => {
    const spellings = spellingsOf(Object.keys(shape))
    const meantFor = misspellingsOf([...spellings.keys()].filter((name) => name.includes('_')))
    return [shape.type.value as unknown, { spellings, meantFor }]
  }),
)

/** The event's own fields, in metric units. A null is a field left out. */
function fieldsOf(element: JsonObject, problems: string[]): JsonObject {
  const { spellings, meantFor } =
    TYPES.get(element.type) ?? refuse(`type must be one of ${[...TYPES.keys()].join(', ')}, not ${quoted(element.type)}`)
  const fields: JsonObject = {}
  for (const [key, given] of Object.entries(element).filter(([, value]) => value !== null)) {
    const spelling = spellings.get(key)
    if (!spelling) {
      const meant = meantFor(key)
      if (meant) problems.push(`${quoted(key)} is not a known field: did you mean ${meant}?`)
    } else if (MEASURED.test(spelling.field)) {
      const value = spelling.convert(numberOf(given) ?? refuse(`${key} must be a number, not ${quoted(given)}`))
      const earlier = numberOf(fields[spelling.field])
      if (earlier !== undefined && !agree(earlier, value)) refuse(`${spelling.field} is given in two units, with different values`)
      if (earlier === undefined || key === spelling.field) fields[spelling.field] = value
    } else fields[key] = given
  }
  return fields
}

export const readEvent: ElementReader = (element, { message, asset, timezone }, into) => {
  if (!KINDS_WITH_RUNS.includes(asset.kind)) refuse(`${asset.id} is a ${asset.kind}, which has no runs and so takes no events`)
  const problems: string[] = []
  const fields = fieldsOf(element, problems)
  const ts = parseTimestamp(fields.ts ?? refuse('ts: is required in an event'), timezone, message.received_at)
  into.events.push({ ...parseOrRefuse(RunEvent, { ...fields, ts }), asset: asset.id })
  return problems
}
