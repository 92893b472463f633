import { z } from 'zod'
import { ASSET_KINDS, QUANTITY_NAMES } from '../quantities.ts'
import { Day, Id, Positive, Range, Text, TopicId, uniqueList } from './common.ts'

export const Calibration = z
  .strictObject({ date: Day, valid_until: Day, certificate: Text.optional() })
  .refine(({ date, valid_until }) => date <= valid_until, { path: ['valid_until'], message: 'must not be before date' })
export type Calibration = z.infer<typeof Calibration>

export const Sensor = z
  .strictObject({
    id: Id,
    height_m: z.number().nonnegative().optional(),
    quantities: z
      .array(z.enum(QUANTITY_NAMES))
      .min(1)
      .optional()
      .describe('What it measures, when that is not the usual set for its asset'),
    max_gap_s: Positive.optional().describe('The longest that it may stay quiet, for a device that sleeps'),
    gateway: Id.optional().describe("The device that carries its readings, where that is not its asset's"),
    installed: Day.optional().describe('Its first day in service. Laminations that began before it do not need this sensor in their zone'),
    removed: Day.optional().describe('Its last day in service'),
    calibrations: uniqueList(Calibration, ({ date }) => date)
      .optional()
      .describe('Left out, those already registered are kept'),
  })
  .refine(({ installed, removed }) => !installed || !removed || installed <= removed, {
    path: ['removed'],
    message: 'must not be before installed',
  })
export type Sensor = z.infer<typeof Sensor>

export const Asset = z.strictObject({
  id: TopicId,
  kind: z.enum(ASSET_KINDS),
  name: Text.optional(),
  gateway: Id.optional().describe('The device that carries its readings. Sensors that share one share one alarm when it dies'),
  area_m2: Positive.optional(),
  temp_range_c: Range.optional().describe("For a store: the maker's range for what it holds, in place of 10–18 °C"),
  sensors: uniqueList(Sensor, (sensor) => sensor.id).optional(),
})
export type Asset = z.infer<typeof Asset>

/** Whether a sensor was in service on any day from one to the other. With no `toDay`, the span has no end yet. */
export const servedDuring = ({ installed, removed }: Sensor, fromDay: string, toDay?: string): boolean =>
  (!removed || removed >= fromDay) && (!installed || !toDay || installed <= toDay)

/** The latest calibration that was valid on a day. */
export const calibrationOn = ({ calibrations = [] }: Sensor, day: string): Calibration | undefined =>
  calibrations
    .filter(({ date, valid_until }) => date <= day && day <= valid_until)
    .sort((a, b) => a.date.localeCompare(b.date))
    .at(-1)

/**
 * Only what a verdict over those days rests on, so that a new name, calibration or instrument gives no past run a new revision.
 * A sensor that served for part of the time stays, with the day on which it came or went: its readings are evidence.
 */
export function assetAsJudged(
  { name: _label, temp_range_c: _range, gateway: _gateway, sensors = [], ...asset }: Asset,
  fromDay: string,
  toDay?: string,
): Asset {
  const served = sensors
    .filter((sensor) => servedDuring(sensor, fromDay, toDay))
    .map(({ calibrations: _history, gateway: _route, installed, removed, ...sensor }) => ({
      ...sensor,
      ...(installed && installed >= fromDay && { installed }),
      ...(removed && (!toDay || removed <= toDay) && { removed }),
    }))
  return served.length > 0 ? { ...asset, sensors: served } : asset
}
