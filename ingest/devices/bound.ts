import { round } from '../../rules/numbers.ts'
import { ASSET_QUANTITIES, isPlausible, type Quantity } from '../../rules/quantities.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Binding, BoundValue } from '../../rules/schemas/binding.ts'
import { addMeasurement } from '../measurement.ts'
import type { Decoded, Message, Tag, YardView } from '../message.ts'
import { quoted, reasonOf, refuse } from '../refuse.ts'
import { numberOf } from '../units.ts'
import { inOwnUnit } from './bound-units.ts'
import type { Field } from './field.ts'

const FAILED_PROBE = /^(?:[+-]?nan|none|null|unavailable|unknown|[+-]?inf(?:inity)?|)$/i
const OLD_NEWS = 'a retained message with no time is old news: its age is unknown'

/** The fields under a path. Letter case counts only where it tells two fields apart. */
export function fieldsAt(fields: Field[], path = ''): Field[] {
  const exact = fields.filter((field) => field.path === path)
  if (exact.length > 0) return exact
  const loose = (text: string): string =>
    text
      .toLowerCase()
      .replace(/\[["']?([^[\]"']*)["']?\]/g, '.$1')
      .replace(/^\$?\./, '')
  const wanted = loose(path)
  const near = fields.filter((field) => loose(field.path) === wanted || loose(field.whole_path ?? field.path) === wanted)
  const paths = [...new Set(near.map((field) => field.path))]
  return paths.length > 1 ? refuse(`${quoted(path)} could be any of ${quoted(paths)}`) : near
}

/** The sensors that a binding speaks for. */
export function sensorsOf({ sensor, values, steps, weighing }: Binding): string[] {
  const own = !values || steps || weighing ? [sensor] : []
  return [...new Set([...own, ...(values ?? []).map((value) => value.sensor ?? sensor)])]
}

function onlyPath(fields: Field[], measures: Field['measures']): string | undefined {
  const paths = [...new Set(fields.filter((field) => field.measures === measures).map(({ path }) => path))]
  return paths.length > 1 ? refuse(`there is more than one ${measures}, ${quoted(paths)}: choose in the binding's values`) : paths[0]
}

/** The temperature that needs no naming: a room's air, or an oven's only one. A moulder or a welding station has several. */
export const plainTemperatureOf = ({ kind }: Asset): Quantity | undefined =>
  kind === 'cure_oven' ? 'oven_temp_c' : kind === 'moulder' || kind === 'welding_station' ? undefined : 'air_temp_c'

function ownValues(asset: Asset, fields: Field[]): BoundValue[] {
  const humid = (ASSET_QUANTITIES[asset.kind] as readonly Quantity[]).includes('rh_pct')
  const [temperature, humidity] = [onlyPath(fields, 'temperature'), humid ? onlyPath(fields, 'humidity') : undefined]
  const quantity = plainTemperatureOf(asset)
  return [
    ...(temperature !== undefined && quantity ? [{ path: temperature, quantity }] : []),
    ...(humidity !== undefined ? [{ path: humidity, quantity: 'rh_pct' as const }] : []),
  ]
}

const nameOf = ({ path }: Field): string => (path ? quoted(path) : 'the payload')

/** The value in the quantity's unit, and as it was sent. Null where the probe reports a failure. */
function measured(bound: BoundValue, field: Field): [number, number] | [null] {
  const { value, fault } = field
  if (fault || value === null || Number.isNaN(value) || (typeof value === 'string' && FAILED_PROBE.test(value.trim()))) return [null]
  const convert = (sent: number): number => round(inOwnUnit(sent * (bound.scale ?? 1) + (bound.offset ?? 0), bound, field), 9) + 0
  const sent =
    numberOf(typeof value === 'bigint' ? Number(value) : value, (number) => isPlausible(bound.quantity, convert(number))) ??
    refuse(`${nameOf(field)} must be a number, not ${quoted(value)}`)
  return [convert(sent), sent]
}

function addValue(into: Decoded, binding: Binding, bound: BoundValue, field: Field, message: Message): void {
  if (field.ts === undefined && message.retained) refuse(OLD_NEWS)
  const key = { asset: binding.asset, sensor: bound.sensor ?? binding.sensor, quantity: bound.quantity }
  const ts = field.ts ?? message.received_at
  if (field.fault) {
    const reason = `${bound.quantity} has no value: ${field.fault}`
    into.faults.push({ ...key, ts, value: null, reason })
    refuse(reason)
  }
  const [value, sent] = measured(bound, field)
  const fault = addMeasurement(into, key, ts, value, sent)
  const problem = fault ?? field.caution
  if (problem) refuse(problem)
}

function addTag(into: Decoded, binding: Binding, kind: Tag['kind'], field: Field, message: Message): void {
  // What a scale showed at some earlier time is not the load that is on it now.
  if (field.value === null || (field.historical && kind === 'weight')) return
  const given = typeof field.value === 'boolean' || typeof field.value === 'bigint' ? Number(field.value) : field.value
  if (typeof given !== 'number' && typeof given !== 'string') refuse(`${nameOf(field)} must be a number or text, not ${quoted(given)}`)
  if (field.caution && kind === 'weight' && (binding.weighing?.resolution_kg ?? 0) < 1) refuse(field.caution)
  const ts = field.ts ?? message.received_at
  const fits = (weight: number): boolean => isPlausible('powder_kg', binding.weighing?.unit === 'g' ? weight / 1000 : weight)
  const value = kind === 'step' ? given : (numberOf(given, fits) ?? refuse(`${nameOf(field)} must be a number, not ${quoted(given)}`))
  into.tags.push({ binding: binding.id, kind, ts, value, retained: message.retained, actor: message.actor })
}

/** Adds what a binding takes from a message's fields. One bad value costs no other, and all that was wrong shares one reject. */
export function addFields(into: Decoded, binding: Binding, fields: Field[], message: Message, yard: YardView): void {
  const problems = new Set<string>()
  const attempt = (work: () => void): void => {
    try {
      work()
    } catch (error) {
      if (problems.size < 20) problems.add(reasonOf(error))
    }
  }
  const each = (path: string | undefined, add: (field: Field) => void): void =>
    attempt(() => {
      for (const field of fieldsAt(fields, path)) attempt(() => add(field))
    })
  const { values, steps, weighing } = binding
  attempt(() => {
    const asset = yard.asset(binding.asset) ?? refuse(`unknown asset ${quoted(binding.asset)}: add it to the yard document`)
    for (const bound of values ?? (steps || weighing ? [] : ownValues(asset, fields)))
      each(bound.path, (field) => addValue(into, binding, bound, field, message))
    if (steps) each(steps.path, (field) => addTag(into, binding, 'step', field, message))
    if (weighing) each(weighing.path, (field) => addTag(into, binding, 'weight', field, message))
  })
  if (problems.size === 0) return
  into.rejects.push({ topic: message.topic, payload: message.payload, reason: `binding ${binding.id}: ${[...problems].join('; ')}` })
}
