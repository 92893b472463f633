import { MAX_MESSAGE_BYTES } from './message.ts'

const PUBLISH = 3
const MAX_HEADER_BYTES = 5

/** Room for the longest topic and a packet id, with a payload one byte over the limit: what is cut to this is still seen as too large. */
export const MAX_PUBLISH_BYTES = 2 + 0xffff + 2 + MAX_MESSAGE_BYTES + 1
const MAX_OTHER_BYTES = 64 * 1024

/** MQTT writes a length seven bits to a byte, lowest first, with the top bit set while more follow. */
const encodeLength = (length: number): number[] => (length < 128 ? [length] : [(length & 127) | 128, ...encodeLength(length >> 7)])
const decodeLength = (bytes: number[]): number => bytes.reduceRight((length, byte) => length * 128 + (byte & 127), 0)

/**
 * Follows the packet boundaries in a client's bytes, because aedes would buffer all 256 MiB that a header can announce.
 * An oversized PUBLISH is cut short and not refused outright: its sender would only reconnect and send it again, for ever.
 */
export class PacketLimiter {
  #header: number[] = []
  #toPass = 0
  #toDrop = 0
  #first = true

  /** The bytes to pass on. Throws if the connection should be closed. */
  limit(chunk: Buffer): Buffer {
    const out = Buffer.allocUnsafe(chunk.length + MAX_HEADER_BYTES)
    let written = 0
    for (let at = 0; at < chunk.length; ) {
      if (this.#toPass > 0) {
        const count = chunk.copy(out, written, at, Math.min(chunk.length, at + this.#toPass))
        this.#toPass -= count
        written += count
        at += count
      } else if (this.#toDrop > 0) {
        const count = Math.min(this.#toDrop, chunk.length - at)
        this.#toDrop -= count
        at += count
      } else {
        for (const byte of this.#readHeader(chunk.readUInt8(at++))) out[written++] = byte
      }
    }
    return out.subarray(0, written)
  }

  /** Takes one byte of a fixed header, and gives the header to pass on once it is whole. */
  #readHeader(byte: number): number[] {
    const size = this.#header.push(byte)
    if (size === MAX_HEADER_BYTES && byte >= 128) throw new Error('malformed packet length')
    if (size === 1 || byte >= 128) return []
    const [type = 0, ...lengthBytes] = this.#header
    const length = decodeLength(lengthBytes)
    const isPublish = type >> 4 === PUBLISH && !this.#first
    if (!isPublish && length > MAX_OTHER_BYTES) throw new Error(`a control packet of ${length} bytes is over the limit of 64 KiB`)
    this.#header = []
    this.#first = false
    this.#toPass = Math.min(length, MAX_PUBLISH_BYTES)
    this.#toDrop = length - this.#toPass
    return [type, ...encodeLength(this.#toPass)]
  }
}
