import type { Content } from 'pdfmake/interfaces.js'
import { capital } from '../../../rules/capital.ts'
import { pointName } from '../../../rules/coverage.ts'
import { round } from '../../../rules/numbers.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { LoggedEvent } from '../../floor/event-log.ts'
import type { RecordInput } from '../gather.ts'
import { type Cell, dim, heading, strong, table } from './blocks.ts'
import { eventInWords } from './runs.ts'
import { type Clock, grouped, joined, result, worded } from './words.ts'

export function manualReadings({ runs }: RecordInput, time: Clock): Content {
  const rows = runs.flatMap(({ id, manual_readings }) =>
    manual_readings.map(({ ts, value, instrument, by, entered_at, ...point }): Cell[] => [
      [time(ts), dim(`\nRun ${id}`)],
      `${capital(pointName(point))}: ${round(value)} ${QUANTITIES[point.quantity].unit}`,
      instrument,
      `${by}\n${time(entered_at)}`,
    ]),
  )
  return table({ Time: 20, Reading: 36, 'Hand instrument': 24, 'Entered by': 20 }, rows, heading('Manual readings'))
}

export function overrides({ runs }: RecordInput, time: Clock): Content {
  const rows = runs.flatMap(({ id, override }): Cell[][] =>
    override
      ? [[id, override.against.map(({ message }) => message).join('\n'), override.reason, `${override.by}\n${time(override.at)}`]]
      : [],
  )
  return table({ Run: 16, 'What stood against the start': 36, Reason: 28, By: 20 }, rows, heading('Overridden starts'))
}

export function amendments({ runs }: RecordInput, time: Clock): Content {
  const inWords = (event: LoggedEvent['event']): string => `${time(event.ts)}: ${eventInWords(event)}`
  const rows = runs.flatMap(({ id, events }) => {
    const touched = events.flatMap(({ event, amendments }) => amendments.map((note) => ({ ...note, event })))
    const inOrder = touched.sort((a, b) => a.at.localeCompare(b.at))
    return grouped(inOrder, ({ at, action, reason, by }) => [at, action, reason, by]).map((own): Cell[] => {
      const [{ action, reason, by, at, from_run, to_run }] = own
      const side = (effect: string): string =>
        own
          .filter((one) => one.effect === effect)
          .map(({ event }) => inWords(event))
          .join('\n') || 'Nothing'
      const what = joined([worded(action), from_run && `from run ${from_run}`, to_run && `to run ${to_run}`], ' ')
      return [id, side('removed'), side('added'), [strong(what), `\n${reason}`, dim(`\n${by}, ${time(at)}`)]]
    })
  })
  return table({ Run: 14, Original: 29, 'Amended to': 29, Why: 28 }, rows, heading('Amendments'))
}

export function revisions({ runs }: RecordInput, time: Clock): Content {
  const rows = runs.flatMap(({ id, revisions, seal }) =>
    revisions
      .filter(({ digest }, index) => index < revisions.length - 1 || digest !== seal.digest)
      .map(({ revision, verdict, sealed_at, digest }): Cell[] => [
        id,
        String(revision),
        result(verdict),
        time(sealed_at),
        digest.slice(0, 16),
      ]),
  )
  return table(
    { Run: 30, Revision: 10, 'Verdict then': 18, Sealed: 20, 'Evidence digest begins': 22 },
    rows,
    heading('Superseded run verdicts'),
  )
}
