import { isHousekeeping } from './devices/formats.ts'
import { boundDevices } from './devices/index.ts'
import { type Decoded, type Format, MAX_MESSAGE_BYTES, type Message, nothingDecoded, type YardView } from './message.ts'
import { native } from './native/index.ts'
import { reasonOf, refuse } from './refuse.ts'
import { sparkplug } from './sparkplug/index.ts'
import { topicOf } from './topics.ts'

/** The first format that knows a topic reads its messages. */
const FORMATS: Format[] = [native, sparkplug, boundDevices]

/** How much of an oversized message its reject keeps: enough to tell who sent it. */
const OVERSIZED_KEPT_BYTES = 4096

function read(message: Message, yard: YardView): Decoded {
  if (message.forbidden) refuse(message.forbidden)
  const isChatter = (): boolean => isHousekeeping(message.topic, message.payload) && yard.bindingsFor(message.topic).length === 0
  if (message.payload.length > MAX_MESSAGE_BYTES && !isChatter())
    refuse('the message is larger than the limit of 1 MiB; only its start is kept')
  for (const format of FORMATS) {
    const decoded = format(message, yard)
    if (decoded) return decoded
  }
  if (isChatter()) return nothingDecoded()
  return refuse(`unknown topic: bind it to a sensor, or publish on ${topicOf(yard.site, '<asset>', 'readings')} or …/events`)
}

/** Turns a message into readings and events. It never throws: what is not understood becomes a reject. */
export function decode(message: Message, yard: YardView): Decoded {
  try {
    return read(message, yard)
  } catch (error) {
    const { topic, payload } = message
    const kept = payload.length > MAX_MESSAGE_BYTES ? payload.subarray(0, OVERSIZED_KEPT_BYTES) : payload
    return { ...nothingDecoded(), rejects: [{ topic, reason: reasonOf(error), payload: kept }] }
  }
}
