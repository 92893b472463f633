import type { Content, ContentText } from 'pdfmake/interfaces.js'
import { toldApart } from '../../../rules/numbers.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import { isPolyethylene, type Lot } from '../../../rules/schemas/lot.ts'
import { validityOn } from '../../../rules/schemas/welder.ts'
import type { InstrumentUse, RecordInput, RunPapers } from '../gather.ts'
import { type Cell, dim, heading, strong, table } from './blocks.ts'
import { COLOURS } from './document.ts'
import { type Clock, distinct, fieldsInWords, grouped, joined, runsInWords, worded } from './words.ts'

const MAX_SPELLS = 8

const lacking = (text: string) => strong(text, COLOURS.bad)

function daysInWords(days: string[]): string {
  const sorted = days.toSorted()
  return distinct([sorted[0], sorted.at(-1)]).join(' to ')
}

function sampleOf(lot: Lot, { samples }: RecordInput, time: Clock): Cell {
  const sample = samples.find((one) => one.lot === lot.id)
  if (!sample)
    return [(isPolyethylene(lot) ? lacking : dim)('No sample registered'), lot.sample?.location ? `\nLocation ${lot.sample.location}` : '']
  const place =
    sample.state === 'disposed' ? lacking('disposed of') : sample.location ? `kept at ${sample.location}` : lacking('location not recorded')
  const shared = sample.also_claimed_by.length > 0 ? `\nIts id is also claimed by ${sample.also_claimed_by.join(', ')}` : ''
  const history = sample.history.map(({ type, at, by, ...fields }) =>
    dim(`\n${worded(type)} ${time(at)} by ${by}. ${fieldsInWords(fields)}`),
  )
  return [strong(sample.id), ', ', place, shared, ...history]
}

function storageOf(lot: string, { storage }: RecordInput, time: Clock): ContentText[] {
  const found = storage.find((one) => one.lot === lot)
  if (!found) return []
  if (found.status === 'pass') return [dim(`\nIn range until it was used (${found.clause})`)]
  const spells = [
    ...found.stays.flatMap(({ excursions }) =>
      excursions.map(({ peak, limit, ...span }) => ({ ...span, what: `${toldApart(peak, limit).join(' against ')} °C` })),
    ),
    ...found.stays.flatMap(({ gaps }) => gaps.map((span) => ({ ...span, what: 'No readings' }))),
  ]
  const more = spells.length - MAX_SPELLS
  return [
    lacking(`\n${found.status === 'fail' ? 'Out of range' : 'Not fully logged'} before use`),
    dim(` (${found.clause})`),
    ...spells.slice(0, MAX_SPELLS).map(({ what, from, to }) => dim(`\n${what}, from ${time(from)} to ${time(to)}`)),
    dim(more > 0 ? `\nand ${more} more` : ''),
  ]
}

export function materials(input: RecordInput, time: Clock): Content {
  const moment = (given: string): string => (given.includes('T') ? time(given) : given)
  const rows = input.vessel.lots.map((lot): Cell[] => {
    if (!('material' in lot)) return [strong(lot.id), lacking('This lot is not registered'), '', '']
    const {
      id,
      material,
      grade,
      supplier,
      certificate,
      sample: _sample,
      storage = [],
      manufactured,
      received,
      expires,
      used_up,
      ...data
    } = lot
    const stays = storage.map(({ store, from, to }) =>
      joined([`In ${store}`, from && `from ${moment(from)}`, to && `to ${moment(to)}`], ' '),
    )
    const dates = fieldsInWords({ manufactured, received, expires, used_up: used_up || undefined })
    return [
      [strong(id), `\n${joined([joined([worded(material), grade]), supplier], '\n')}`],
      [
        certificate ? `Certificate ${certificate}` : lacking('No certificate registered'),
        `\n${fieldsInWords(data).replaceAll('; ', '\n')}`,
      ],
      [joined([dates.replaceAll('; ', '\n'), stays.join('\n') || 'No store recorded'], '\n'), ...storageOf(id, input, time)],
      sampleOf(lot, input, time),
    ]
  })
  if (rows.length === 0) return [heading('Materials'), lacking('No run names a lot.')]
  return table({ Lot: 20, 'Certificate data': 27, 'Dates and storage': 32, 'Retained sample': 21 }, rows, heading('Materials'))
}

function validityOf({ qualification, day }: NonNullable<RunPapers['welder']>): Cell {
  if (!qualification) return lacking('None for this method')
  const validity = validityOn(qualification, day)
  return validity === 'valid' ? strong('Valid', COLOURS.good) : lacking(validity === 'expired' ? 'Lapsed' : 'Not yet valid')
}

export function welders({ runs }: RecordInput): Content {
  const welds = runs.flatMap(({ id, welder }) => (welder ? { run: id, ...welder } : []))
  const rows = grouped(welds, (weld) => [weld.id, weld.qualification, validityOf(weld)]).map((own): Cell[] => {
    const [{ id, name, qualification }] = own
    return [
      joined([id, name], '\n'),
      qualification ? fieldsInWords({ ...qualification, method: worded(qualification.method) }) : '',
      [
        daysInWords(own.map(({ day }) => day)),
        dim(
          `\n${runsInWords(
            own.map(({ run }) => run),
            welds.map(({ run }) => ({ id: run })),
            'welds',
          )}`,
        ),
      ],
      validityOf(own[0]),
    ]
  })
  return table({ Welder: 20, Qualification: 36, 'Days and runs': 28, 'On the day': 16 }, rows, heading('Welders'))
}

const CALIBRATED: Record<InstrumentUse['status'], Cell> = {
  valid: strong('Valid', COLOURS.good),
  lapsed: lacking('Lapsed'),
  missing: lacking('None on record'),
}

export function instruments({ runs }: RecordInput): Content {
  const uses = runs.flatMap((run) => run.instruments)
  const rows = grouped(uses, ({ asset, sensor, calibration, status }) => [asset, sensor, calibration, status]).map((own): Cell[] => {
    const [{ asset, sensor, calibration, status }] = own
    return [
      [
        `${asset} / ${sensor}`,
        dim(`\n${distinct(own.flatMap(({ quantities }) => quantities.map((one) => QUANTITIES[one].label))).join(', ')}`),
      ],
      calibration
        ? joined([
            `Calibrated ${calibration.date}`,
            `valid until ${calibration.valid_until}`,
            calibration.certificate && `certificate ${calibration.certificate}`,
          ])
        : '',
      daysInWords(own.map(({ day }) => day)),
      CALIBRATED[status],
    ]
  })
  return table({ Instrument: 30, Calibration: 32, Used: 22, 'On the day': 16 }, rows, heading('Instruments'))
}

export function attachments(input: RecordInput, time: Clock): Content {
  const rows = input.attachments.map(({ filename, sha256, owner, attached_at, attached_by }): Cell[] => [
    [filename, { ...dim(`\nSHA-256 ${sha256}`), fontSize: 6.5 }],
    `${owner.kind === 'asset' ? 'Logger in' : worded(owner.kind)} ${owner.id}`,
    `${attached_by}\n${time(attached_at)}`,
  ])
  return table({ File: 60, 'Attached to': 20, By: 20 }, rows, heading('Attachments'))
}
