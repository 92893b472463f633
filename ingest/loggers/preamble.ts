// What the lines above the header say of the readings. A line that is labelled counts before a passing mention.
import { refuse } from '../refuse.ts'
import { type Row, textIn } from '../tables/index.ts'
import type { DateOrder, LogOptions, TemperatureUnit } from './log.ts'
import { orderIn, unitsIn, wordsOf, ZONE_LABEL } from './words.ts'
import { namedOffsetIn, type Zone, zoneIn, zoneLabel } from './zones.ts'

const UNIT_LABEL = /\b(?:units?|\w*einheit|unite|unidad|unita|eenheid|enhet|scale|temperature type)\b/
const TIMES_ARE_IN = /\btime(?:s|stamps) (?:shown|are|in)\b/

const linesOf = (rows: Row[]): string[] => rows.map(({ cells }) => cells.map(textIn).join(' ').slice(0, 300))
const distinct = <T>(values: (T | undefined)[]): T[] => [...new Set(values)].filter((value) => value !== undefined)
const only = <T>(values: T[]): T | undefined => (values.length === 1 ? values[0] : undefined)

export function unitAbove(rows: Row[]): TemperatureUnit | undefined {
  const lines = linesOf(rows).map(wordsOf)
  const labelled = distinct(lines.filter((line) => UNIT_LABEL.test(line)).flatMap(unitsIn))
  return only(labelled.length > 0 ? labelled : distinct(lines.flatMap(unitsIn)))
}

export const orderAbove = (rows: Row[]): DateOrder | undefined => only(distinct(linesOf(rows).map(orderIn)))

export function zoneAbove(rows: Row[], { timezone, now }: LogOptions): Zone | undefined {
  const lines = linesOf(rows)
  const labelled = lines.filter((line) => ZONE_LABEL.test(wordsOf(line)) || TIMES_ARE_IN.test(wordsOf(line)))
  const stated = distinct(labelled.map((line) => zoneIn(line, timezone, now)))
  const zones = stated.length > 0 ? stated : distinct(lines.map(namedOffsetIn))
  if (zones.length > 1) refuse(`The lines above the header give several zones: ${zones.map(zoneLabel).join(' and ')}. Leave the right one`)
  return zones[0]
}

/** A line that is labelled as the zone, whether or not it could be read. */
export const zoneLineAbove = (rows: Row[]): string | undefined => linesOf(rows).find((line) => ZONE_LABEL.test(wordsOf(line)))
