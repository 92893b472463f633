import type { Message } from '../message.ts'
import type { Address } from './topic.ts'

/** What a node or device said that it would send. */
export interface Birth {
  /** By alias. */
  names: Map<string, string>
  metrics: Map<string, { datatype: number; unit?: string }>
}

/** Where a bound node's stream of messages stands. */
export interface Session {
  bd_seq?: string
  seq?: number
  /** The payload time of the message that carried `seq`. */
  ts?: number
  /** A birth is needed, and has not come yet. */
  wants_birth?: boolean
  asked_at?: number
}

/** Changes made here stand or fall with the commit of the message that caused them. */
export interface Tracker {
  session(node: string): Session
  keep(node: string, session: Session): void
  begin(address: Address, birth: Birth, message: Message, bound: boolean): void
  /** Ends a device's birth, or a node's together with those of its devices. */
  end(address: Address, at: number): void
}

/** What one service knows of Sparkplug nodes. */
export interface SparkplugMemory {
  /** The birth that was in force when a message came, if it had the same sender. */
  birthFor(source: string, message: Message): Birth | undefined
  /** Only for messages as they arrive: a preview or a replay changes nothing. */
  tracker?: Tracker
}
