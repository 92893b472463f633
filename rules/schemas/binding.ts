import { z } from 'zod'
import { QUANTITY_NAMES } from '../quantities.ts'
import { Id } from './common.ts'
import { Steps, Weighing } from './steps.ts'

export const BINDING_FORMATS = [
  'tasmota',
  'zigbee2mqtt',
  'esphome',
  'shelly',
  'things_stack',
  'chirpstack',
  'json',
  'number',
  'sparkplug',
] as const
export type BindingFormat = (typeof BINDING_FORMATS)[number]

export const BINDING_UNITS = ['c', 'f', 'k', 'kg', 'g', 'lb'] as const
export type BindingUnit = (typeof BINDING_UNITS)[number]

const MAX_VALUES = 200

/** "°F", "degF", "Fahrenheit" and "f" are one unit. What is not known comes back as it was. */
export function unitKey(unit: string): string {
  const key = unit.toLowerCase().replace(/^\s*(?:deg(?:rees?)?|[°º])?\s*|\s+$/g, '')
  return ['celsius', 'fahrenheit', 'kelvin'].includes(key) ? key.charAt(0) : key.replace(/^lbs$/, 'lb').replace('℃', 'c').replace('℉', 'f')
}

const Unit = z.preprocess((unit) => (typeof unit === 'string' ? unitKey(unit) : unit), z.enum(BINDING_UNITS))
const Path = z.string().trim().min(1, 'must not be empty').max(500)

export const BoundValue = z.strictObject({
  path: Path.optional().describe("Keys joined by dots, or a Sparkplug metric's name. Left out for a bare number"),
  quantity: z.enum(QUANTITY_NAMES),
  sensor: Id.optional().describe("The binding's sensor if left out"),
  unit: Unit.optional().describe('Of a temperature or a weight, after scale and offset. Needed unless the device states it'),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'must not be 0')
    .optional(),
  offset: z.number().optional().describe('Added after the value has been multiplied by scale'),
})
export type BoundValue = z.infer<typeof BoundValue>

/** Ties what a device sends on a topic to an asset's sensor. */
export const Binding = z.strictObject({
  id: Id,
  format: z.enum(BINDING_FORMATS),
  topic: z
    .string()
    .min(1, 'must not be empty')
    .max(500)
    .regex(/^[^\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]*$/u, 'must not hold control characters')
    .describe('Where the device sends its values. For Sparkplug, spBv1.0/<group>/+/<node>, with /<device> for a device'),
  asset: Id,
  sensor: Id.default('main'),
  values: z
    .array(BoundValue)
    .max(MAX_VALUES)
    .optional()
    .describe("Left out, the device's own temperature and humidity, if it has one of each and states the unit"),
  time_path: Path.optional().describe("Where the payload has its time, if not in the format's usual place"),
  token: Id.optional().describe('The name of the only device token that may publish this on the embedded broker'),
  steps: Steps.optional(),
  weighing: Weighing.optional(),
  retired: z.boolean().optional().describe('A retired binding is kept for the record, and reads nothing'),
})
export type Binding = z.infer<typeof Binding>
