// Which columns are read, as which quantity, and in which unit.
import { ASSET_QUANTITIES, QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Problem } from '../../rules/schemas/problems.ts'
import { quoted, refuse } from '../refuse.ts'
import { askFor, type Cell, type Decimal } from '../tables/index.ts'
import { spellingsOf } from '../units.ts'
import type { Layout } from './layout.ts'
import type { LogOptions, TemperatureUnit } from './log.ts'
import { unitAbove } from './preamble.ts'
import { decimalMarkOf, figureIn, splitUnit } from './values.ts'
import { temperatureNamed, unitOfHeader } from './words.ts'

export interface Channel {
  index: number
  header: string
  quantity: Quantity
  sensor?: string
  unit?: TemperatureUnit | '%'
  decimal: Decimal
}

/** What the survey gathers on its way. */
export interface Remarks {
  questions: Problem[]
  notes: string[]
}

/** Each of the two may have been rounded to a tenth. */
const SAME_WITHIN_C = 0.11

const fahrenheit = spellingsOf(['temp_c']).get('temp_f')
export const toCelsius = (degreesF: number): number => fahrenheit?.convert(degreesF) ?? Number.NaN

const isTemperature = (quantity: Quantity): boolean => QUANTITIES[quantity].unit === '°C'
const cellsAt = ({ sample }: Layout, index: number): (Cell | undefined)[] => sample.map(({ cells }) => cells[index])
const kindName = ({ kind }: LogOptions): string => kind.replaceAll('_', ' ')

function checkChoices(layout: Layout, options: LogOptions): void {
  const measured: readonly Quantity[] = ASSET_QUANTITIES[options.kind]
  for (const { index, quantity, ignore } of options.columns ?? []) {
    if (layout.headers[index] === undefined) askFor('columns', `The file has no column ${index + 1}`)
    if (ignore) continue
    if (index === layout.time.date || index === layout.time.time) askFor('columns', `Column ${index + 1} holds the time`)
    if (quantity && !(measured.includes(quantity) && (isTemperature(quantity) || quantity === 'rh_pct')))
      askFor('columns', `${quantity} is not a temperature or humidity of a ${kindName(options)}`)
  }
}

function quantityOf(header: string, humidity: boolean, options: LogOptions, remarks: Remarks): Quantity | undefined {
  const measured: readonly Quantity[] = ASSET_QUANTITIES[options.kind]
  if (humidity) {
    if (measured.includes('rh_pct')) return 'rh_pct'
    remarks.notes.push(`${quoted(header)} is left out: a ${kindName(options)} has no humidity`)
    return undefined
  }
  const temperatures = measured.filter(isTemperature)
  const usual = measured.includes('rh_pct') ? 'air_temp_c' : temperatures.length === 1 ? temperatures[0] : undefined
  const quantity = temperatureNamed(header, temperatures) ?? usual
  if (!quantity) remarks.questions.push({ path: 'columns', message: `Say which ${quoted(header)} is: ${temperatures.join(', ')}` })
  return quantity
}

function statedUnit(layout: Layout, index: number): TemperatureUnit | undefined {
  const inCells = cellsAt(layout, index).map((cell) => splitUnit(cell).unit)
  return unitOfHeader(layout.headers[index] ?? '') ?? inCells.find((unit) => unit === 'c' || unit === 'f') ?? unitAbove(layout.preamble)
}

/** Some loggers write one probe twice, in °C and in °F. */
function repeats(layout: Layout, one: Channel, other: Channel): boolean {
  if (one.unit !== 'f' || other.unit !== 'c' || one.quantity !== other.quantity || one.sensor !== other.sensor) return false
  const bare = ({ header }: Channel): string => header.toLowerCase().replace(/celsius|fahrenheit|[cf]\b/g, '')
  const figure = (cells: Cell[], { index, decimal }: Channel) => figureIn(splitUnit(cells[index]).figure, decimal)
  const agree = (f?: number, c?: number) => (f === undefined || c === undefined ? f === c : Math.abs(toCelsius(f) - c) <= SAME_WITHIN_C)
  return bare(one) === bare(other) && layout.sample.every(({ cells }) => agree(figure(cells, one), figure(cells, other)))
}

/** A spreadsheet keeps 85 % as 0.85, which would pass for very dry air. */
function refuseFractions(layout: Layout, { index, header, decimal }: Channel): void {
  const figures = cellsAt(layout, index).flatMap((cell) => figureIn(cell, decimal) ?? [])
  if (figures.some((figure) => figure > 0) && figures.every((figure) => figure <= 1))
    askFor('columns', `${quoted(header)} stays between 0 and 1, so it may not be in per cent. Write 85 % as 85, or leave the column out`)
}

function settleUnit(channel: Channel, given: TemperatureUnit | undefined, { questions }: Remarks): Channel {
  const header = quoted(channel.header)
  if (!channel.unit && !given) questions.push({ path: 'unit', message: `The file does not say whether ${header} is in °C or °F` })
  if (given && channel.unit && channel.unit !== '%' && channel.unit !== given)
    askFor('unit', `The file gives ${header} in °${channel.unit.toUpperCase()}, not °${given.toUpperCase()}`)
  return { ...channel, unit: channel.unit ?? given }
}

function askAboutTwins(channels: Channel[], { questions }: Remarks): void {
  for (const channel of channels) {
    const twins = channels.filter(({ quantity, sensor }) => quantity === channel.quantity && sensor === channel.sensor)
    if (twins.length === 1 || twins[0] !== channel) continue
    const names = twins.map(({ header }) => quoted(header)).join(' and ')
    const message = `${names} would be one sensor's ${QUANTITIES[channel.quantity].label}. Give each its own sensor, or leave all but one out`
    questions.push({ path: 'columns', message })
  }
}

export function chooseChannels(layout: Layout, options: LogOptions, remarks: Remarks): Channel[] {
  checkChoices(layout, options)
  const found = layout.headers.flatMap((header, index): Channel[] => {
    const choice = options.columns?.find((column) => column.index === index)
    const meaning = layout.meanings[index]
    if (choice?.ignore || !(choice?.quantity || meaning === 'temperature' || meaning === 'humidity')) return []
    const quantity = choice?.quantity ?? quantityOf(header, meaning === 'humidity', options, remarks)
    if (!quantity) return []
    const unit = quantity === 'rh_pct' ? '%' : statedUnit(layout, index)
    return [{ index, header, quantity, sensor: choice?.sensor, unit, decimal: options.decimal ?? decimalMarkOf(cellsAt(layout, index)) }]
  })
  const channels = found.filter((one) => !found.some((other) => repeats(layout, one, other)))
  if (channels.length === 0 && remarks.questions.length === 0) refuse(`No column is left that a ${kindName(options)} measures`)
  for (const channel of channels) if (channel.quantity === 'rh_pct') refuseFractions(layout, channel)
  askAboutTwins(channels, remarks)
  return channels.map((channel) => settleUnit(channel, options.unit, remarks))
}
