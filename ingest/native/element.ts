import type { Asset } from '../../rules/schemas/asset.ts'
import type { JsonObject } from '../json.ts'
import type { Decoded, Message } from '../message.ts'

export interface Origin {
  message: Message
  asset: Asset
  timezone: string
}

/** Adds what one object of a message holds and gives what was wrong with the rest of it. It throws a Refusal if none of it is usable. */
export type ElementReader = (element: JsonObject, origin: Origin, into: Decoded) => string[]
