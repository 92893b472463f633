import type { DeviceFormat } from './device.ts'
import type { Field } from './field.ts'
import { valueAt } from './payload.ts'

const THERMOCOUPLE_ERRORS = new Map([
  [1, 'the thermocouple is open'],
  [2, 'the thermocouple is shorted to ground'],
  [4, 'the thermocouple is shorted to the supply'],
])

const WHOLE_KILOGRAMS = 'the HX711 sends whole kilograms, too coarse for a 1 % check: enter WeightRes 3 in its Tasmota console'

function probeFault(fields: Field[], probe: string): string | undefined {
  const code = Number(valueAt(fields, `${probe}.Error`) ?? 0)
  return code ? (THERMOCOUPLE_ERRORS.get(code) ?? `${probe} reports error ${code}`) : undefined
}

/** Only the text shows the scale's resolution: as JSON, 25.000 and 25 are the same. */
function weight(field: Field, payload: Buffer): Field {
  const text = /"Weight"\s*:\s*"?(-?\d+(?:\.\d+)?)"?\s*[,}]/i.exec(payload.toString())?.[1]
  if (text === undefined || Number(text) !== Number(field.value)) return { ...field, unit: 'kg' }
  return { ...field, value: text, unit: 'kg', ...(!text.includes('.') && { caution: WHOLE_KILOGRAMS }) }
}

export const tasmota: DeviceFormat = {
  recognises: (topic, fields) => topic.endsWith('/SENSOR') || valueAt(fields, 'TempUnit') !== undefined,
  timePaths: ['Time'],
  statesUnits: () => true,
  read(fields, _topic, payload) {
    const stated = valueAt(fields, 'TempUnit')
    const unit = typeof stated === 'string' ? stated : undefined
    const errors = fields.filter(({ path }) => /\.error$/i.test(path))
    return fields.map((field) => {
      const [probe = '', name = ''] = field.path.split('.')
      if (/^humidity$/i.test(name)) return { ...field, measures: 'humidity' }
      if (/^hx711\.weight$/i.test(field.path)) return weight(field, payload)
      if (!/temperature|dewpoint/i.test(name)) return field
      // Neither a thermocouple's cold junction nor the chip's own heat is the temperature that a device is there for.
      const isProbe = /^(?:probe)?temperature\d*$/i.test(name) && !/^esp32/i.test(probe)
      return isProbe ? { ...field, unit, measures: 'temperature', fault: probeFault(errors, probe) } : { ...field, unit }
    })
  },
  topicProblem: (topic) => (topic.endsWith('/SENSOR') ? undefined : 'must end in /SENSOR, as tele/<name>/SENSOR does'),
  presence: (topic) => [{ topic: topic.replace(/SENSOR$/, 'LWT'), device: topic.replace(/^tele\/|(?:\/tele)?\/SENSOR$/g, '') }],
  housekeeping:
    /^tasmota\/discovery\/|^(?:cmnd|stat)\/|\/(?:cmnd|stat)\/(?:RESULT|POWER\d*|STATUS\d*)$|(?:^|\/)tele\/(?:.+\/)?(?:LWT|STATE|INFO\d|UPTIME|RESULT|HASS_STATE)$/,
}
