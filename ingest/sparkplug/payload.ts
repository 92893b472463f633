import { unzipSync } from 'node:zlib'
// The package's own decoder drops the value of a metric that leaves its data type to the birth, so its protobuf classes are used.
import proto from 'sparkplug-payload/lib/sparkplugPayloadProto.js'
import { MAX_MESSAGE_BYTES } from '../message.ts'
import { reasonOf, refuse } from '../refuse.ts'

const { Payload } = proto.org.eclipse.tahu.protobuf
export type Metric = proto.org.eclipse.tahu.protobuf.Payload.IMetric
type Wire = proto.org.eclipse.tahu.protobuf.Payload

const COMPRESSED = 'SPBV1.0_COMPRESSED'
const BOOLEAN = 11

export interface Body {
  ts?: number
  seq?: number
  metrics: Metric[]
}

/** Protobuf gives 0 for a number that was not sent, and 0 is a real alias and a real seq. */
export const sent = <Part extends object>(part: Part, key: keyof Part): string | undefined =>
  Object.hasOwn(part, key) ? String(part[key]) : undefined

export function sentNumber<Part extends object>(part: Part, key: keyof Part): number | undefined {
  const text = sent(part, key)
  return text === undefined ? undefined : Number(text)
}

function unpack(bytes: Buffer): Wire {
  const outer = Payload.decode(bytes)
  return outer.uuid === COMPRESSED ? Payload.decode(unzipSync(outer.body, { maxOutputLength: MAX_MESSAGE_BYTES })) : outer
}

export function readBody(bytes: Buffer): Body {
  try {
    const wire = unpack(bytes)
    return { ts: sentNumber(wire, 'timestamp'), seq: sentNumber(wire, 'seq'), metrics: wire.metrics }
  } catch (error) {
    const large = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
    return refuse(large ? 'unpacked, the message is larger than the limit of 1 MiB' : `not a Sparkplug B payload: ${reasonOf(error)}`)
  }
}

export function rebirthRequest(timestamp: number): Buffer {
  const metrics = [{ name: 'Node Control/Rebirth', timestamp, datatype: BOOLEAN, booleanValue: true }]
  return Buffer.from(Payload.encode({ timestamp, metrics }).finish())
}
