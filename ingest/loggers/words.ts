// What the words of a header mean, in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish and the Nordic languages.
import type { Quantity } from '../../rules/quantities.ts'
import type { DateOrder, TemperatureUnit } from './log.ts'

export type Meaning = 'time' | 'zone' | 'device' | 'temperature' | 'humidity' | 'other'

const MAX_CHARACTERS = 300

/** Lower-case words with no accents, and one degree sign however it was typed or mangled. */
export function wordsOf(text: string): string {
  return text
    .slice(0, MAX_CHARACTERS)
    .replace(/[Â¬]?[°º˚∞]|[*?\ufffd]+(?=[CF]\b)/g, '°')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[_\s]+/g, ' ')
    .trim()
}

const anyOf = (words: string): RegExp => new RegExp(`(?<![a-z])(?:${words.split(' ').join('|')})(?![a-z])`)

/** In degrees or per cent, but worked out or set, and not measured. */
const NOT_MEASURED = anyOf(
  'dew\\w* dp dpt tau\\w* rosee rocio orvalho rugiada dauw\\w* dagg\\w* dugg?punkt\\w* kastepiste rosy frost wet bulb index feels apparent ' +
    'chill humidex vpd abs absolut\\w* mkt kinetic alarm\\w* alert\\w* allarme limit\\w* \\w*grenz\\w* seuil threshold high low hi lo upper ' +
    'lower max min maxim\\w* minim\\w* set setpoint soll\\w* consigne target offset calibration delta diff\\w* deviation std range batt\\w* cpu',
)
const TEMPERATURE = anyOf('te?mp[cf]? \\w*temperat\\w* lampotila')
const HUMIDITY = anyOf('r\\.?h hum humi humid\\w* \\w*feucht\\w* humedad umid\\w* \\w*vocht\\w* \\w*fu[kg]t\\w* \\w*kosteus wilgotn\\w*')
const HUMIDITY_IN_SHORT = anyOf('r\\.?f hr ur rv')
const TIME = anyOf(
  'date time datetime timestamp ts epoch unix utc gmt observed datum \\w*zeit zeitstempel zeitpunkt heure temps horodat\\w* fecha hora ' +
    'tiempo data ora tempo tijd\\w* dato tid tidspunkt klokkeslett aika paivamaara czas godzina am/pm',
)
const NOT_THE_READINGS_TIME = anyOf('start stop end first last elapsed duration total created')
export const ZONE_LABEL = anyOf('time.?zone time.?base tz (?:utc|gmt).offset zeitzone fuseau zona.horaria fuso tijdzone tidss?zone?')
const DEVICE = /^(?:serial(?: ?(?:number|no\.?))?|seriennummer|(?:sensor|device|logger)(?: ?(?:id|name))?)$/

/** Without the serial numbers and the owner's label that some loggers add, which may hold any word. */
const withoutLabel = (words: string): string => words.replace(/\(?\b(?:lgr s\/n|lbl:).*/, '')

export function meaningOf(header: string): Meaning {
  const words = withoutLabel(wordsOf(header))
  if (DEVICE.test(words)) return 'device'
  if (words.replace(ZONE_LABEL, '') === '' && words !== '') return 'zone'
  const humidity = HUMIDITY.test(words) || (HUMIDITY_IN_SHORT.test(words) && words.includes('%'))
  const degrees = unitsIn(words).length > 0
  if (humidity || degrees || TEMPERATURE.test(words)) {
    if (NOT_MEASURED.test(words.replace(/\d ?min\b/g, ''))) return 'other'
    return humidity && !degrees ? 'humidity' : 'temperature'
  }
  return TIME.test(words) && !NOT_THE_READINGS_TIME.test(words) ? 'time' : 'other'
}

const unitPattern = (letter: string, names: string): RegExp =>
  new RegExp(`${names}|(?:°|\\bdeg(?:rees?)?\\.?|\\bgrad|\\btemp(?:erat[a-z]+)?,?|\\bunits?\\W*) ?${letter}(?![a-z])|[([]o?${letter}[)\\]]`)
const UNITS = { c: unitPattern('c', 'celsius|centigrade'), f: unitPattern('f', 'fahrenheit') }

export const unitsIn = (words: string): TemperatureUnit[] => (['c', 'f'] as const).filter((unit) => UNITS[unit].test(words))

export function unitOfHeader(header: string): TemperatureUnit | undefined {
  const units = unitsIn(withoutLabel(wordsOf(header)))
  return units.length === 1 ? units[0] : undefined
}

const ORDERS: [DateOrder, RegExp][] = [
  ['ymd', /\b(?:y{2,4}|a{2,4}|jjjj)[-/. ]m{1,3}[-/. ](?:dd?|tt|jj|gg)/],
  ['dmy', /\b(?:dd?|tt|jj|gg)[-/. ]m{1,3}[-/. ](?:yy|aa|jj)/],
  ['mdy', /\bm{1,3}[-/. ](?:dd?|tt|jj|gg)[-/. ](?:yy|aa|jj)/],
]

/** The order of a pattern such as DD/MM/YYYY or TT.MM.JJJJ. */
export const orderIn = (text: string): DateOrder | undefined => ORDERS.find(([, pattern]) => pattern.test(wordsOf(text)))?.[0]

const PLACES: [Quantity, RegExp][] = [
  ['surface_temp_c', anyOf('surface oberflache\\w* superfici\\w* oppervlak\\w* mou?ld')],
  ['mould_temp_c', anyOf('mou?ld')],
  ['internal_air_temp_c', anyOf('internal.air p?iat')],
  ['oven_temp_c', anyOf('oven ofen\\w*')],
  ['melt_temp_c', anyOf('melt extrudate')],
  ['gas_temp_c', anyOf('gas hot.air')],
  ['plate_temp_c', anyOf('plate')],
  ['air_temp_c', anyOf('ambient room')],
]

/** The temperature, of those that an asset has, that a header names. */
export function temperatureNamed(header: string, among: readonly Quantity[]): Quantity | undefined {
  const words = withoutLabel(wordsOf(header))
  return PLACES.find(([quantity, pattern]) => among.includes(quantity) && pattern.test(words))?.[0]
}
