import fc from 'fast-check'
import { expect, it } from 'vitest'
import { MAX_PUBLISH_BYTES, PacketLimiter } from '../../ingest/packet-limiter.ts'

const CONNECT = Buffer.from([0x10, 2, 0, 0])
const PING = Buffer.from([0xc0, 0])

it('passes packets on unchanged, wherever the network splits them', () => {
  const bytes = Buffer.concat([CONNECT, PING, Buffer.from([0x30, 0xc8, 1]), Buffer.alloc(200, 0xff), PING])
  const property = fc.property(fc.array(fc.nat(bytes.length), { maxLength: 80, size: 'max' }), (cuts) => {
    const limiter = new PacketLimiter()
    const edges = [0, ...cuts.sort((a, b) => a - b)]
    expect(Buffer.concat(edges.map((from, index) => limiter.limit(bytes.subarray(from, edges[index + 1]))))).toEqual(bytes)
  })
  fc.assert(property, { seed: 2 })
})

it('passes on only the start of a 64 MiB publish, and finds the packet after it', () => {
  const limiter = new PacketLimiter()
  limiter.limit(Buffer.concat([CONNECT, Buffer.from([0x30, 0x80, 0x80, 0x80, 32])]))
  const mebibyte = Buffer.alloc(2 ** 20)
  let passed = 0
  for (let count = 0; count < 64; count++) passed += limiter.limit(mebibyte).length
  expect(passed).toBe(MAX_PUBLISH_BYTES)
  expect(limiter.limit(PING)).toEqual(PING)
})

it('cuts an oversized publish the same way, wherever the network splits it', () => {
  const bytes = Buffer.concat([CONNECT, Buffer.from([0x32, 0x80, 0x80, 0x80, 1]), Buffer.alloc(2 ** 21, 0xff), PING])
  const expected = Buffer.concat([CONNECT, Buffer.from([0x32, 0x84, 0x80, 0x44]), Buffer.alloc(MAX_PUBLISH_BYTES, 0xff), PING])
  const near = (edge) => fc.integer({ min: edge - 6, max: edge + 6 })
  const property = fc.property(fc.array(fc.oneof(near(6), near(9 + MAX_PUBLISH_BYTES), near(bytes.length - 6))), (cuts) => {
    const limiter = new PacketLimiter()
    const edges = [0, ...cuts.sort((a, b) => a - b)]
    return Buffer.concat(edges.map((from, index) => limiter.limit(bytes.subarray(from, edges[index + 1])))).equals(expected)
  })
  fc.assert(property, { seed: 3, numRuns: 50 })
})

it.each([
  [[0x10, 0xff, 0xff, 0x7f], /64 KiB/],
  [[0x30, 0xff, 0xff, 0x7f], /64 KiB/],
  [[0x10, 0xff, 0xff, 0xff, 0xff], /malformed/],
])('refuses a first packet by its header %j', (header, reason) => {
  expect(() => new PacketLimiter().limit(Buffer.from(header))).toThrow(reason)
})
