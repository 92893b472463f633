import { HOUR_MS, iso } from '../../rules/time.ts'
import { quoted, refuse } from '../refuse.ts'
import { askFor, dateIn } from '../tables/index.ts'
import type { DateOrder } from './log.ts'
import { wordsOf } from './words.ts'

export const EARLIEST = Date.UTC(2000, 0, 1)

const ORDERS = ['dmy', 'mdy', 'ymd'] as const
const ORDER_NAMES = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' }
const FURTHEST_EAST_MS = 14 * HOUR_MS

/** How other languages begin the names of months, where English does not. */
const MONTHS = Object.entries({
  jan: /^(jan|ene|gen)/,
  feb: /^fe[bv]/,
  mar: /^(mar|mrz|mrt|maa)/,
  apr: /^a[pbv]r/,
  may: /^(ma[yijg]|mei)/,
  jun: /^(jun|juin|giu)/,
  jul: /^(jul|juil|lug)/,
  aug: /^(aug|aou|ago)/,
  sep: /^se[pt]/,
  oct: /^o[cktu]t/,
  dec: /^(de[czs]|dic)/,
})

/** The day's midnight on the logger's clock, as if that were UTC. */
export function midnightOf(date: string, order: DateOrder): number | undefined {
  const english = wordsOf(date)
    .replaceAll(' de ', ' ')
    .replace(/[a-z]{3,}/, (word) => MONTHS.find(([, pattern]) => pattern.test(word))?.[0] ?? word)
  const day = dateIn(english, order)
  return day === undefined ? undefined : Date.parse(day)
}

interface WrittenDate {
  text: string
  line: number
  /** The day under each order that makes it a real one, from 2000 to now. */
  days: Partial<Record<DateOrder, number>>
}

function readEveryWay(text: string, line: number, now: number): WrittenDate {
  const days: WrittenDate['days'] = {}
  for (const order of /^\d{4}/.test(text) ? (['ymd'] as const) : ORDERS) {
    const day = midnightOf(text, order)
    if (day !== undefined && day >= EARLIEST && day <= now + FURTHEST_EAST_MS) days[order] = day
  }
  return { text, line, days }
}

const shown = ({ text, line }: WrittenDate): string => `${quoted(text)} on line ${line}`

export interface OrderEvidence {
  /** Each date as written, and the first line that has it. */
  dates: Map<string, number>
  stated?: DateOrder
  given?: DateOrder
  now: number
}

/** The order of the dates. How evenly they follow each other is no evidence: a logger may be stopped for a month. */
export function settleOrder({ dates, stated, given, now }: OrderEvidence): DateOrder | undefined {
  // A date that no order can read is a bad row, and says nothing of the others.
  const written = [...dates].map(([text, line]) => readEveryWay(text, line, now)).filter(({ days }) => Object.keys(days).length > 0)
  const [first] = written
  if (!first) return undefined
  const misfit = (order: DateOrder) => written.find(({ days }) => days[order] === undefined)
  const differing = (orders: DateOrder[]) => written.find(({ days }) => new Set(orders.map((order) => days[order])).size > 1)
  const fitting = ORDERS.filter((order) => !misfit(order))
  if (fitting.length === 0) {
    const odd = new Set(ORDERS.filter((order) => order in first.days).flatMap((order) => misfit(order) ?? []))
    refuse(`The dates are not all in one order: compare ${[first, ...odd].map(shown).join(' and ')}. Export the file again`)
  }
  // A spreadsheet rewrites the dates and leaves the header, so the header counts only if the dates bear it out.
  const declared = stated && fitting.includes(stated) ? stated : undefined
  if (given) {
    const wrong = misfit(given)
    if (wrong) askFor('date_order', `${shown(wrong)} is no date from 2000 to today when read as ${ORDER_NAMES[given]}`)
    if (declared && differing([declared, given])) askFor('date_order', `The file says that its dates are ${ORDER_NAMES[declared]}`)
    return given
  }
  const doubtful = declared ? undefined : differing(fitting)
  if (!doubtful) return declared ?? fitting[0]
  const readings = fitting.map((order) => `${iso(doubtful.days[order] ?? 0).slice(0, 10)} (${order})`)
  return askFor('date_order', `${shown(doubtful)} could be ${readings.join(' or ')}. Say in which order the dates are written`)
}
