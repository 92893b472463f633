import type { JsonObject } from '../../ingest/json.ts'
import { type Decoded, nothingDecoded } from '../../ingest/message.ts'
import type { ElementReader, Origin } from '../../ingest/native/element.ts'
import { spellingsOf } from '../../ingest/units.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { type Problem, Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'

export function assetOf({ yard }: Core, id: string): Asset {
  const asset = yard.assets.get(id)
  if (!asset) throw new Refusal('not_found', `There is no asset "${id}"`)
  return asset
}

/** Ingest gives its reasons as sentences, which begin with the field where there is one. */
function problemIn(reason: string): Problem {
  const [, path, message] = /^"?(ts|type|[a-z]+_[a-z0-9_]+)"?:? (.*)$/s.exec(reason) ?? []
  return path && message ? { path, message } : { path: '', message: reason }
}

/** Reads what a person entered as it would a device's payload, but all or nothing: the person is there to put it right. */
export function decodeEntry(core: Core, read: ElementReader, asset: Asset, element: JsonObject): Decoded {
  const decoded = nothingDecoded()
  const message = { topic: '', payload: Buffer.alloc(0), retained: false, received_at: Date.now(), actor: '' }
  let reasons: string[]
  try {
    const origin: Origin = { message, asset, timezone: core.yard.timezone, elements: [element] }
    reasons = read(element, origin, decoded)
    if (origin.unset_clock) reasons.push('ts is before the year 2000')
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems.length > 0) throw error
    reasons = [error.message]
  }
  const problems = reasons.length > 0 ? reasons.map(problemIn) : straysIn(element, decoded)
  if (problems.length > 0) throw new Refusal('invalid', problems)
  return decoded
}

/** A device may add fields of its own. From a person, a field that went unread is a slip. */
function straysIn(element: JsonObject, { events, readings }: Decoded): Problem[] {
  const read = [...events.flatMap(Object.keys), ...readings.flatMap(({ quantity }) => [quantity, 'ts', 'sensor'])]
  const known = spellingsOf(read.filter((name) => name !== 'asset'))
  const strays = Object.keys(element).filter((name) => element[name] != null && !known.has(name))
  return strays.map((path) => ({ path, message: 'is not a known field' }))
}
