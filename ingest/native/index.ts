import { isObject, parseJson } from '../json.ts'
import { type Decoded, type Format, nothingDecoded } from '../message.ts'
import { quoted, reasonOf, refuse } from '../refuse.ts'
import { parseTopic } from '../topics.ts'
import { type ElementReader, type Origin, withPlainKeys } from './element.ts'
import { readEvent } from './events.ts'
import { readReadings } from './readings.ts'

/** So that one message cannot push every other reject out of the store. Bad elements past this share one reject. */
export const MAX_REJECTS_PER_MESSAGE = 1000

const READERS = new Map<string, ElementReader>([
  ['readings', readReadings],
  ['events', readEvent],
])

function problemWith(element: unknown, read: ElementReader, origin: Origin, into: Decoded): string {
  if (!isObject(element)) return `expected a JSON object, not ${quoted(element)}`
  try {
    return read(withPlainKeys(element), origin, into).join('; ')
  } catch (error) {
    return reasonOf(error)
  }
}

function readMessage(read: ElementReader, from: Omit<Origin, 'elements'>): Decoded {
  const { topic, payload } = from.message
  const body = parseJson(payload)
  const origin: Origin = {
    message: from.message,
    asset: from.asset,
    timezone: from.timezone,
    elements: Array.isArray(body) ? body : [body],
  }
  const decoded = nothingDecoded()
  const further: unknown[] = []
  for (const element of origin.elements) {
    const reason = problemWith(element, read, origin, decoded)
    if (!reason) continue
    if (decoded.rejects.length === MAX_REJECTS_PER_MESSAGE) further.push(element)
    else decoded.rejects.push({ topic, reason, payload: element === body ? payload : JSON.stringify(element) })
  }
  if (origin.unset_clock?.alone) decoded.rejects.push({ topic, payload, reason: origin.unset_clock.note, notice: true })
  if (further.length > 0) {
    const reason = `${further.length} more bad elements, past the limit of ${MAX_REJECTS_PER_MESSAGE} rejects for one message`
    decoded.rejects.push({ topic, reason, payload: JSON.stringify(further) })
  }
  return decoded
}

/** Hullwatch's own format: JSON on `hullwatch/<site>/<asset>/readings` and `…/events`. */
export const native: Format = (message, yard) => {
  const topic = parseTopic(message.topic)
  if (!topic) return undefined
  if (topic.site !== yard.site) refuse(`the topic is for site ${quoted(topic.site)}, and this is site ${quoted(yard.site)}`)
  if (topic.channel === 'status') return nothingDecoded()
  const read = READERS.get(topic.channel) ?? refuse(`unknown channel ${quoted(topic.channel)}: the topic must end in readings or events`)
  const asset = yard.asset(topic.asset) ?? refuse(`unknown asset ${quoted(topic.asset)}: add it to the yard document`)
  return readMessage(read, { message, asset, timezone: yard.timezone })
}
