import { IANAZone } from 'luxon'
import { DAY_MS, isTimezone, MINUTE_MS } from '../../rules/time.ts'
import { quoted, refuse } from '../refuse.ts'
import { askFor } from '../tables/index.ts'

/** A zone's name, or a fixed offset in minutes east of UTC. */
export type Zone = string | number

const QUARTER_HOUR_MS = 15 * MINUTE_MS

/** Hours east of UTC. Some letters stand for several zones. */
const ABBREVIATIONS: Record<string, number[]> = {
  ...{ WET: [0], WEST: [1], BST: [1, 6], CET: [1], CEST: [2], MEZ: [1], MESZ: [2], EET: [2], EEST: [3], MSK: [3], SAST: [2] },
  ...{ IST: [5.5, 1, 2], ICT: [7], WIB: [7], SGT: [8], HKT: [8], PHT: [8], JST: [9], KST: [9], NZST: [12], NZDT: [13] },
  ...{ AWST: [8], ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11], BRT: [-3], AST: [-4, 3], ADT: [-3], EST: [-5], EDT: [-4] },
  ...{ CST: [-6, 8], CDT: [-5], MST: [-7], MDT: [-6], PST: [-8, 8], PDT: [-7], AKST: [-9], AKDT: [-8], HST: [-10] },
}
const NAMED_OFFSET = /(?:UTC|GMT)[ _]?([-+−–]) ?(\d\d?)(?:[: _.]?(00|30|45)|[.,](5|75))?(?![:.]?\d)/i
const UNREAD_OFFSET = /(?:UTC|GMT)[^a-z\d]{0,3}(?!(?:12|24).?h|00:?00)\d/i
const BARE_OFFSET = /(?:^|[\s(:])([-+−–])(\d\d?)(?::?([0-5]\d))?(?![\d.:])/
/** Zones only when they are in capitals. */
const PLAIN_WORDS = /\b(?:[Ww]est|[Ww]et|[Ii]st|[Ee]st)\b/g
const ZONE_NAME = /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/[\w/-]+/

function minutesOf(match: RegExpExecArray | null): number | undefined {
  if (!match) return undefined
  const [, sign, hours, minutes = 0, fraction = 0] = match
  const total = Number(hours) * 60 + Number(minutes) + Number(`0.${fraction}`) * 60
  return total <= 14 * 60 && total % 15 === 0 ? (sign === '+' ? total : 0 - total) : undefined
}

/** An offset such as GMT+02:00, which means the same wherever it stands. */
export const namedOffsetIn = (text: string): number | undefined => minutesOf(NAMED_OFFSET.exec(text))

function abbreviatedZone(names: string[], timezone: string, now: number): Zone {
  const meanings = names.map((name) => (ABBREVIATIONS[name] ?? []).map((hours) => hours * 60))
  const [first = []] = meanings
  if (names.length === 1 && first.length === 1) return first[0] ?? timezone
  const seasons = [0, 91, 182, 273].map((days) => IANAZone.create(timezone).offset(now - days * DAY_MS))
  const fitting = meanings.map((offsets) => offsets.find((offset) => seasons.includes(offset)))
  if (fitting.includes(undefined))
    askFor('timezone', `The file's times are in ${names.join('/')}, and ${timezone} is not. Give the logger's time zone`)
  return names.length === 1 ? (fitting[0] ?? timezone) : timezone
}

/** The zone in text that is known to speak of times. `timezone` tells which CST is meant. */
export function zoneIn(text: string, timezone: string, now: number): Zone | undefined {
  const name = ZONE_NAME.exec(text)?.[0]
  if (name && isTimezone(name)) return name
  const offset = minutesOf(NAMED_OFFSET.exec(text) ?? BARE_OFFSET.exec(text))
  if (offset !== undefined) return offset
  if (/\bGMT\/BST\b/i.test(text)) return 'Europe/London'
  const names = [
    ...new Set(
      text
        .replace(PLAIN_WORDS, '')
        .toUpperCase()
        .match(/[A-Z]+/g),
    ),
  ].filter((word) => Object.hasOwn(ABBREVIATIONS, word))
  if (names.length > 0) return abbreviatedZone(names, timezone, now)
  if (UNREAD_OFFSET.test(text)) refuse(`The offset in ${quoted(text)} cannot be read. Write it as GMT+02:00 or GMT-05:00`)
  return /(?<![a-z])(?:UTC|GMT)(?![a-z])|^Z$/i.test(text) ? 0 : undefined
}

export function zoneLabel(zone: Zone): string {
  if (typeof zone === 'string') return zone
  return zone === 0 ? 'UTC' : `UTC${zone < 0 ? '-' : '+'}${new Date(Math.abs(zone) * MINUTE_MS).toISOString().slice(11, 16)}`
}

/** The instants at which a clock shows a time: none if it skipped it, and two, the earlier first, if it went back over it. */
export type Clock = (wallMs: number) => number[]

/** Looking up an offset is slow, so it is done once a day, and once a quarter of an hour around a change. */
export function clockOf(zone: Zone): Clock {
  if (typeof zone === 'number') return (wallMs) => [wallMs - zone * MINUTE_MS]
  const rules = IANAZone.create(zone)
  const known = new Map<number, number>()
  const offsetMs = (ts: number): number => {
    const quarter = Math.floor(ts / QUARTER_HOUR_MS)
    const offset = known.get(quarter) ?? rules.offset(quarter * QUARTER_HOUR_MS) * MINUTE_MS
    known.set(quarter, offset)
    return offset
  }
  let [day, before, after] = [Number.NaN, 0, 0]
  return (wallMs) => {
    if (!(wallMs >= day && wallMs < day + DAY_MS)) {
      day = Math.floor(wallMs / DAY_MS) * DAY_MS
      before = offsetMs(day - DAY_MS)
      after = offsetMs(day + 2 * DAY_MS)
    }
    if (before === after) return [wallMs - before]
    return [before, after].filter((offset) => offsetMs(wallMs - offset) === offset).map((offset) => wallMs - offset)
  }
}
