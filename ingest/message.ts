import type { Fault, Reading } from '../rules/reading.ts'
import type { Asset } from '../rules/schemas/asset.ts'
import type { Binding } from '../rules/schemas/binding.ts'
import type { AssetEvent } from '../rules/schemas/event.ts'
import type { SparkplugMemory } from './sparkplug/memory.ts'

export const MAX_MESSAGE_BYTES = 1024 * 1024
export const MAX_NESTING = 16

/** An MQTT message as it came. */
export interface Message {
  topic: string
  payload: Buffer
  /** True when the broker replayed it from its store, so that it may be of any age. */
  retained: boolean
  received_at: number
  /** Set on a replay if our own clock was in doubt at `received_at`. Only what is ahead of this is in the future. */
  replayed_at?: number
  /** Who sent it, as the ledger will say: a token's name, or the outside broker. */
  actor: string
  /** Why its sender may not publish it. It goes to the rejects unread. */
  forbidden?: string
}

/** Takes a message and calls `stored` once it is on disk. Calls come in the order of the messages, and stop while the disk is full. */
export type Sink = (message: Message, stored: () => void) => void

/** Input that was not understood. */
export interface Reject {
  topic: string
  reason: string
  payload: Buffer | string
  /** The message was stored all the same. It will be so with every message, so this is kept only now and then. */
  notice?: true
}

/** A value of a PLC's step tag or of a scale, from which events may follow. */
export interface Tag {
  binding: string
  kind: 'step' | 'weight'
  ts: number
  value: number | string
  retained: boolean
  actor?: string
}

/** Word that a device has gone: its last will, an availability notice or a Sparkplug death. */
export interface Offline {
  asset: string
  sensors: string[]
  device: string
  ts: number
  reason: string
}

/** What some input holds, in the domain's terms. */
export interface Decoded {
  readings: Reading[]
  events: AssetEvent[]
  faults: Fault[]
  rejects: Reject[]
  tags: Tag[]
  offline: Offline[]
  /** Word that a device is back, ahead of its next reading. */
  online?: Pick<Offline, 'asset' | 'sensors'>[]
  /** To publish once the input is on disk. */
  replies: { topic: string; payload: Buffer }[]
}

export const nothingDecoded = (): Decoded => ({ readings: [], events: [], faults: [], rejects: [], tags: [], offline: [], replies: [] })

/** What decoding needs to know of the yard. */
export interface YardView {
  site: string
  timezone: string
  asset(id: string): Asset | undefined
  /** The bindings in force that a topic concerns. For Sparkplug, those of its node and of all that node's devices. */
  bindingsFor(topic: string): Binding[]
  sparkplug?: SparkplugMemory
}

/** A way in which devices write their messages. It gives undefined for a topic that is not its own, and may throw a Refusal. */
export type Format = (message: Message, yard: YardView) => Decoded | undefined
