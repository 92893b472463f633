import { z } from 'zod'
import { ASSET_QUANTITIES, isPlausible, QUANTITY_NAMES, type Quantity } from '../../rules/quantities.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { Id } from '../../rules/schemas/common.ts'
import { parseOrRefuse } from '../../rules/schemas/problems.ts'
import type { JsonObject } from '../json.ts'
import { addMeasurement } from '../measurement.ts'
import { misspellingsOf } from '../misspelling.ts'
import { quoted, reasonOf, refuse } from '../refuse.ts'
import { remembering } from '../remembering.ts'
import { agree, isBrokenProbe, numberOf, type Spelling, spellingsOf } from '../units.ts'
import { type ElementReader, instantOf, type Origin } from './element.ts'

const Envelope = z.object({ sensor: Id.nullish() })

/** The same few names come again and again, so each is checked once. */
const sensorNamed = remembering((sensor) => parseOrRefuse(Envelope, { sensor }).sensor)

const SPELLINGS = spellingsOf(QUANTITY_NAMES)
const meantFor = misspellingsOf(SPELLINGS.keys())
const VAGUE_QUANTITY = /^(?:temp|temperature|humidity)(?:_[a-z]+)?$/i
const FAILED_PROBE = /^(?:nan|none|null|-?inf(?:inity)?|)$/i
const TIME_BY_ANOTHER_NAME = /^(?:ts|time|time_?stamp|date_?time)$/i

/** Past this many unknown keys an element is not a reading with a slip in it, and looking for slips would only cost time. */
const MAX_UNKNOWN_KEYS = 64

const measuredBy = (asset: Asset): readonly Quantity[] => ASSET_QUANTITIES[asset.kind]
const choices = (asset: Asset): string => `a ${asset.kind} measures ${measuredBy(asset).join(', ')}`

function timeOf(element: JsonObject, origin: Origin): number {
  const { message } = origin
  if (element.ts != null) return instantOf(element.ts, origin).ts
  if (message.retained) refuse('a retained message with no ts is old news: its age is unknown')
  // Stamping a logger's backlog with the time of receipt would put it in the wrong run.
  const misnamed = Object.keys(element).find((key) => key !== 'ts' && TIME_BY_ANOTHER_NAME.test(key))
  return misnamed ? refuse(`the time must be sent as ts, not as ${misnamed}`) : message.received_at
}

/** Says nothing of `battery` and its like, which devices add freely. */
function slipIn(key: string, asset: Asset): string | undefined {
  const meant = meantFor(key)
  if (meant) return `${quoted(key)} is not a known quantity: did you mean ${meant}?`
  return VAGUE_QUANTITY.test(key) ? `${quoted(key)} is not a known quantity: ${choices(asset)}` : undefined
}

/** Null if the text could be either of two numbers. That costs the object's other values nothing. */
function numberIn(given: unknown, { field, convert }: Spelling<Quantity>, problems: string[]): number | undefined | null {
  try {
    return numberOf(given, (number) => isPlausible(field, convert(number)))
  } catch (error) {
    problems.push(`${field}: ${reasonOf(error)}`)
    return null
  }
}

/** Each quantity's value in its own unit, or null where the probe reports a failure. */
function valuesOf(element: JsonObject, asset: Asset, problems: string[]): Map<Quantity, number | null> {
  const values = new Map<Quantity, number | null>()
  let disputed: Quantity[] | undefined
  let unknownKeys = 0
  for (const key of Object.keys(element)) {
    if (key === 'ts' || key === 'sensor') continue
    const spelling = SPELLINGS.get(key)
    if (!spelling) {
      const slip = ++unknownKeys <= MAX_UNKNOWN_KEYS && slipIn(key, asset)
      if (slip) problems.push(slip)
      continue
    }
    const { field, convert } = spelling
    const given = element[key]
    const number = typeof given === 'number' ? given : numberIn(given, spelling, problems)
    if (number === null) continue
    // A broken probe's figure is left as it came, so that no change of unit can disguise it.
    const value = number === undefined ? null : isBrokenProbe(number) ? number : convert(number)
    const earlier = values.get(field)
    if (!measuredBy(asset).includes(field)) problems.push(`${key} is not measured at ${asset.id}: ${choices(asset)}`)
    else if (value === null && !isFailure(given)) problems.push(`${key} must be a number, not ${quoted(given)}`)
    else if (earlier !== undefined && !isSame(earlier, value)) disputed = [...(disputed ?? []), field]
    else if (earlier === undefined || key === field) values.set(field, value)
  }
  for (const field of disputed ?? []) {
    if (values.delete(field)) problems.push(`${field} is given in two units, with different values`)
  }
  return values
}

const isFailure = (given: unknown): boolean => given === null || (typeof given === 'string' && FAILED_PROBE.test(given.trim()))
const isSame = (one: number | null, other: number | null): boolean => (one === null || other === null ? one === other : agree(one, other))

export const readReadings: ElementReader = (element, origin, into) => {
  const { asset } = origin
  const problems: string[] = []
  const sensor = (typeof element.sensor === 'string' ? sensorNamed(element.sensor) : parseOrRefuse(Envelope, element).sensor) ?? 'main'
  const values = valuesOf(element, asset, problems)
  if (values.size === 0) return problems.length > 0 ? problems : [`no known quantity in ${quoted(Object.keys(element))}: ${choices(asset)}`]
  const ts = timeOf(element, origin)
  for (const [quantity, value] of values) {
    const fault = addMeasurement(into, { asset: asset.id, sensor, quantity }, ts, value)
    if (fault) problems.push(fault)
  }
  return problems
}
