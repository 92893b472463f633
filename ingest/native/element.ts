import type { Asset } from '../../rules/schemas/asset.ts'
import { isObject, type JsonObject } from '../json.ts'
import type { Decoded, Message } from '../message.ts'
import { quoted, refuse } from '../refuse.ts'
import { deviceTime } from '../timestamps.ts'

export interface Origin {
  message: Message
  asset: Asset
  timezone: string
  /** Every object of the message, with its keys as they were sent. */
  elements: unknown[]
  /** Set by the first object whose clock was never set. */
  unset_clock?: { note: string; alone: boolean }
}

/** Adds what one object of a message holds and gives what was wrong with the rest of it. It throws a Refusal if none of it is usable. */
export type ElementReader = (element: JsonObject, origin: Origin, into: Decoded) => string[]

const UNTIDY = /[A-Z\s]/

/** Keys are read in any letter case. */
export function withPlainKeys(element: JsonObject): JsonObject {
  if (!Object.keys(element).some((key) => UNTIDY.test(key))) return element
  const plain = new Map<string, unknown>()
  for (const [given, value] of Object.entries(element)) {
    const key = given.trim().toLowerCase()
    if (plain.has(key) && quoted(plain.get(key)) !== quoted(value)) refuse(`${quoted(key)} is given twice, with different values`)
    plain.set(key, value)
  }
  return Object.fromEntries(plain)
}

/** A clock that was never set gives way to the time of receipt, but only where the message can be nothing but current. */
export function instantOf(value: unknown, origin: Origin): { ts: number; note?: string } {
  const { message, timezone, elements } = origin
  const time = deviceTime(value, timezone, message)
  if (!time.note) return time
  if (message.retained) refuse('a retained message from a clock that was never set is old news: its age is unknown')
  const stampOf = (element: unknown): unknown =>
    isObject(element) ? Object.entries(element).find(([key]) => /^\s*ts\s*$/i.test(key))?.[1] : undefined
  origin.unset_clock ??= { note: time.note, alone: elements.every((element) => (stampOf(element) ?? value) === value) }
  return origin.unset_clock.alone
    ? time
    : refuse(`ts ${quoted(value)} is from a clock that was never set, and a backlog cannot take the time of receipt`)
}
