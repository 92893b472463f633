import type { RuleText } from '../../rule.ts'
import { type Asset, servedDuring } from '../../schemas/asset.ts'
import type { Lot } from '../../schemas/lot.ts'
import type { Welder } from '../../schemas/welder.ts'
import { DAY_MS } from '../../time.ts'

const NOTICE_DAYS = 30
/** After this long, an expired lot or qualification is history. Any run that uses it still fails. */
const LAPSED_DAYS = 30
const NOTICE_VESSELS = 10

type Reminder = RuleText & { requirement: string }
const UNTIL_LAPSED = `From ${NOTICE_DAYS} days before its last day until ${LAPSED_DAYS} days after`

export const dueLot: Reminder = {
  id: 'due.lot',
  title: 'Lot expiring',
  clause: 'Yard',
  window: UNTIL_LAPSED,
  requirement: `No lot in stock expires within ${NOTICE_DAYS} days (yard)`,
  priority: 'low',
  advice: 'Use it first. Once it has expired, take it out of the store. Then mark it used up.',
}

export const dueQualification: Reminder = {
  id: 'due.qualification',
  title: 'Welder qualification expiring',
  clause: 'Yard',
  window: UNTIL_LAPSED,
  requirement: `No welder's qualification for a method ends within ${NOTICE_DAYS} days (yard)`,
  interpretation: 'A renewal counts if it leaves no day uncovered.',
  priority: 'low',
  advice: 'Book the test, and register the new certificate. A seam welded after the last day fails.',
}

export const dueCalibration: Reminder = {
  id: 'due.calibration',
  title: 'Calibration due',
  clause: 'Yard',
  window: `From ${NOTICE_DAYS} days before its last day, for as long as the sensor is in service`,
  requirement: `No sensor's calibration ends within ${NOTICE_DAYS} days (yard)`,
  interpretation:
    'BKI-TP 1.C.2.2.4.8 asks a quality system to describe its calibration records, and sets no interval. A sensor with no calibration registered raises nothing.',
  priority: 'low',
  advice: 'Have the sensor calibrated and register the certificate, or mark it removed.',
}

export const dueSectioning: Reminder = {
  id: 'due.sectioning',
  title: 'Mould due for sectioning',
  clause: 'BKI-TP 4.B.4.5',
  window: 'Until a vessel of the block has been sectioned',
  requirement: `A mould is more than ${NOTICE_VESSELS} vessels from the one that is held for sectioning (yard)`,
  priority: 'low',
  advice: 'Choose a vessel from this mould to cut and measure, and record the result.',
}

/** One thing that wants renewing. */
export interface Due {
  rule: RuleText
  /** A sensor's asset; for anything else its kind and id, which no asset can be called because of the slash. */
  about: string
  /** Stays the same for as long as it is the same thing that is due. */
  cause: string
  message: string
  sensor?: string
}

/** Whole days from one day to another. */
export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS

/** The last day of the unbroken cover that reaches today, or else of the cover that ended last. */
export function coveredUntil(spans: { from?: string; until: string }[], today: string): string | undefined {
  let last: string | undefined
  for (const { from = '', until } of spans.toSorted((a, b) => (a.from ?? '').localeCompare(b.from ?? ''))) {
    const counts = from <= today || (last !== undefined && daysBetween(last, from) <= 1)
    if (counts && (last === undefined || until > last)) last = until
  }
  return last
}

function expiring(what: string, lastDay: string | undefined, today: string, lapsed_days = LAPSED_DAYS): { message: string }[] {
  if (lastDay === undefined) return []
  const left = daysBetween(today, lastDay)
  if (left > NOTICE_DAYS || left < -lapsed_days) return []
  return [{ message: `${what} ${left < 0 ? 'expired' : 'expires'} at the end of ${lastDay}` }]
}

export function lotDue({ id, expires, used_up }: Lot, today: string): Due[] {
  if (used_up && used_up <= today) return []
  return expiring(`Lot ${id}`, expires, today).map((due) => ({ ...due, rule: dueLot, about: `lot/${id}`, cause: `${expires}` }))
}

export function qualificationsDue({ id, qualifications }: Welder, today: string): Due[] {
  return [...new Set(qualifications.map(({ method }) => method))].flatMap((method) => {
    const spans = qualifications
      .filter((held) => held.method === method)
      .map((held) => ({ from: held.valid_from, until: held.valid_until }))
    const lastDay = coveredUntil(spans, today)
    const about = { rule: dueQualification, about: `welder/${id}`, cause: `${method} ${lastDay}` }
    return expiring(`The ${method.replace('_', ' ')} qualification of ${id}`, lastDay, today).map((due) => ({ ...due, ...about }))
  })
}

export function calibrationsDue({ id: asset, sensors = [] }: Asset, today: string): Due[] {
  return sensors
    .filter((sensor) => servedDuring(sensor, today, today))
    .flatMap(({ id, calibrations = [] }) => {
      const spans = calibrations.map(({ date, valid_until }) => ({ from: date, until: valid_until }))
      const lastDay = coveredUntil(spans, today)
      const about = { rule: dueCalibration, about: asset, cause: `${id} ${lastDay}`, sensor: id }
      return expiring(`The calibration of sensor ${id}`, lastDay, today, Number.POSITIVE_INFINITY).map((due) => ({ ...due, ...about }))
    })
}

/** `until_due` is how many more vessels the mould can make before one is held. */
export function sectioningDue(id: string, { vessels, until_due }: { vessels: number; until_due: number }): Due[] {
  if (until_due > NOTICE_VESSELS) return []
  const when = until_due > 0 ? `within the next ${until_due}` : 'now'
  const message = `Mould ${id} has made ${vessels} vessels. One is to be sectioned ${when}`
  return [{ rule: dueSectioning, about: `mould/${id}`, cause: 'sectioning', message }]
}

export const DUE_RULES = [dueLot, dueQualification, dueCalibration, dueSectioning]
