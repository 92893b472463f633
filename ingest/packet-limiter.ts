import { MAX_MESSAGE_BYTES } from './message.ts'

const PUBLISH = 3
const MAX_HEADER_BYTES = 5

/** Room for the longest topic and a packet id, with a payload one byte over the limit: what is cut to this is still seen as too large. */
export const MAX_PUBLISH_BYTES = 2 + 0xffff + 2 + MAX_MESSAGE_BYTES + 1
const MAX_OTHER_BYTES = 64 * 1024

/** MQTT writes a length seven bits to a byte, lowest first, with the top bit set while more follow. */
const encodeLength = (length: number): number[] => (length < 128 ? [length] : [(length & 127) | 128, ...encodeLength(length >> 7)])

/** The fixed header that starts at an offset, unless the bytes end inside it. */
function headerAt(bytes: Buffer, start: number): { type: number; length: number; end: number } | undefined {
  let length = 0
  for (let at = start + 1; at < bytes.length; at++) {
    const byte = bytes.readUInt8(at)
    length += (byte & 127) << (7 * (at - start - 1))
    if (byte < 128) return { type: bytes.readUInt8(start), length, end: at + 1 }
    if (at + 1 - start === MAX_HEADER_BYTES) throw new Error('malformed packet length')
  }
  return undefined
}

/**
 * Follows the packet boundaries in a peer's bytes, because aedes and MQTT.js would buffer all 256 MiB that a header can announce.
 * An oversized PUBLISH is cut short and not refused outright: its sender would only reconnect and send it again, for ever.
 */
export class PacketLimiter {
  /** The start of a header, held back since its length may have to be rewritten. */
  #held: Buffer | undefined
  #toPass = 0
  #toDrop = 0
  #first = true

  /** The bytes to pass on. Throws if the connection should be closed. */
  limit(chunk: Buffer): Buffer {
    const bytes = this.#held ? Buffer.concat([this.#held, chunk]) : chunk
    this.#held = undefined
    const pieces: Buffer[] = []
    let [from, at] = [0, 0]
    while (at < bytes.length && !this.#held) {
      if (this.#toPass > 0) {
        const count = Math.min(this.#toPass, bytes.length - at)
        this.#toPass -= count
        at += count
      } else if (this.#toDrop > 0) {
        const count = Math.min(this.#toDrop, bytes.length - at)
        pieces.push(bytes.subarray(from, at))
        this.#toDrop -= count
        from = at += count
      } else {
        const header = headerAt(bytes, at)
        if (!header) this.#held = bytes.subarray(at)
        else if (this.#begin(header)) at = header.end
        else {
          pieces.push(bytes.subarray(from, at), Buffer.from([header.type, ...encodeLength(this.#toPass)]))
          from = at = header.end
        }
      }
    }
    const rest = bytes.subarray(from, at)
    return pieces.length === 0 ? rest : Buffer.concat([...pieces, rest])
  }

  /** Returns whether the packet passes whole. */
  #begin({ type, length }: { type: number; length: number }): boolean {
    const isPublish = type >> 4 === PUBLISH && !this.#first
    if (!isPublish && length > MAX_OTHER_BYTES) throw new Error(`a control packet of ${length} bytes is over the limit of 64 KiB`)
    this.#first = false
    this.#toPass = Math.min(length, MAX_PUBLISH_BYTES)
    this.#toDrop = length - this.#toPass
    return this.#toDrop === 0
  }
}
