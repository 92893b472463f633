import { ASSET_QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Binding, BoundValue } from '../../rules/schemas/binding.ts'
import type { Problem } from '../../rules/schemas/problems.ts'
import { plainTemperatureOf } from './bound.ts'
import { unitInName, unitsOf } from './bound-units.ts'
import { Directory, filtersOf, SPARKPLUG_ROOT } from './directory.ts'
import { DEVICE_FORMATS } from './formats.ts'

const SPARKPLUG_TOPIC = /^spBv1\.0\/[^/+#]+\/\+\/[^/+#]+(?:\/[^/+#]+)?$/

const problem = (path: string, message: string | false | undefined): Problem[] => (message ? [{ path, message }] : [])

const isBare = ({ format, topic }: Binding): boolean =>
  format === 'number' || format === 'esphome' || (format === 'shelly' && !topic.endsWith('/events/rpc'))

const statesUnits = ({ format, topic }: Binding): boolean => format === 'sparkplug' || Boolean(DEVICE_FORMATS[format].statesUnits?.(topic))

function topicProblem({ format, topic }: Binding): string | undefined {
  if (format === 'sparkplug')
    return SPARKPLUG_TOPIC.test(topic) ? undefined : 'must be spBv1.0/<group>/+/<node>, with /<device> for a device'
  if (/[+#]/.test(topic)) return 'must name one topic, with no + or #: a wildcard would mix devices into one sensor'
  if (topic.startsWith('hullwatch/')) return "is among Hullwatch's own topics, which need no binding"
  if (topic.startsWith('$')) return "is among the broker's own topics"
  return topic.startsWith(SPARKPLUG_ROOT)
    ? 'is a Sparkplug topic, so the format must be sparkplug'
    : DEVICE_FORMATS[format].topicProblem?.(topic)
}

function pathProblem(binding: Binding, path: string | undefined): string | false {
  if (isBare(binding)) return path !== undefined && 'must be left out: the payload is a bare value'
  return path === undefined && 'is required'
}

function valueProblems(binding: Binding, asset: Asset, { path, quantity, unit }: BoundValue): Problem[] {
  const measured: readonly Quantity[] = ASSET_QUANTITIES[asset.kind]
  const units = unitsOf(quantity)
  const unknown = units.length > 0 && !unit && !statesUnits(binding) && !units.some((each) => each === unitInName(path))
  const choices = units.length > 0 ? `must be one of ${units.join(', ')}` : 'must be left out: use scale for another unit'
  return [
    ...problem('path', pathProblem(binding, path)),
    ...problem(
      'quantity',
      !measured.includes(quantity) && `is not measured at ${asset.id}: a ${asset.kind} measures ${measured.join(', ')}`,
    ),
    ...problem('unit', unit && !units.includes(unit) && `${choices} for ${quantity}`),
    ...problem('unit', unknown && `is required, since the device does not state it: ${units.join(', ')}`),
  ]
}

function whyValuesAreNeeded(binding: Binding, asset: Asset): string | false {
  if (binding.steps || binding.weighing || binding.values?.length) return false
  if (binding.values) return 'must list at least one value, unless the binding has steps or a weighing'
  if (binding.format === 'sparkplug') return 'is required: name the metrics'
  if (!statesUnits(binding)) return 'is required, since the device does not state what it measures, or in which unit'
  return !plainTemperatureOf(asset) && `is required, since a ${asset.kind} has several temperatures`
}

function ownProblems(binding: Binding, asset: Asset | undefined): Problem[] {
  const { values = [], steps, weighing, time_path } = binding
  if (!asset) return problem('asset', `there is no asset ${binding.asset}`)
  return [
    ...problem('topic', topicProblem(binding)),
    ...problem('values', whyValuesAreNeeded(binding, asset)),
    ...values.flatMap((value, index) =>
      valueProblems(binding, asset, value).map(({ path, message }) => ({ path: `values[${index}].${path}`, message })),
    ),
    ...problem('time_path', time_path && isBare(binding) && 'must be left out: a bare value has no time'),
    ...problem('steps.path', steps && pathProblem(binding, steps.path)),
    ...problem('weighing.path', weighing && pathProblem(binding, weighing.path)),
    ...problem('weighing', weighing && asset.kind !== 'moulder' && `is for a moulder's powder, and ${asset.id} is a ${asset.kind}`),
  ]
}

/** What a binding feeds, each with the path that says so. Two sources for one of these would be mixed beyond telling apart. */
function claimsOf(binding: Binding, asset: Asset | undefined): { path: string; claim: string }[] {
  const { values, steps, weighing } = binding
  const series = (quantity: string, sensor = binding.sensor): string => `${quantity} of sensor ${sensor} at ${binding.asset}`
  const own = values || steps || weighing || !asset ? [] : [plainTemperatureOf(asset) ?? [], 'rh_pct'].flat()
  return [
    ...own.map((quantity) => ({ path: 'sensor', claim: series(quantity) })),
    ...(values ?? []).map(({ quantity, sensor }, index) => ({ path: `values[${index}]`, claim: series(quantity, sensor) })),
    ...(steps ? [{ path: 'steps', claim: `the step of ${binding.asset}` }] : []),
  ]
}

function sharingProblems(binding: Binding, directory: Directory): Problem[] {
  const others = filtersOf(binding).flatMap(directory.bindingsFor)
  const format = others.find((other) => other.format !== binding.format && filtersOf(other).includes(binding.topic))
  const taken = others.find((other) => other.format !== binding.format && filtersOf(binding).includes(other.topic))
  const token = others.find((other) => other.token && binding.token && other.token !== binding.token)
  const clash = format ?? taken
  return [
    ...problem('topic', clash && `shares a topic with binding ${clash.id}, which reads it as ${clash.format}`),
    ...problem('token', token && `must be ${token.token}, as in binding ${token.id}, which shares a topic with it`),
  ]
}

/** What is impossible in the listed bindings, or clashes among them or with those registered. */
export function bindingProblems(listed: Binding[], registered: Binding[], assetOf: (id: string) => Asset | undefined): Problem[] {
  const ids = new Set(listed.map(({ id }) => id))
  const kept = registered.filter(({ id, retired }) => !ids.has(id) && !retired)
  const directory = new Directory([...kept, ...listed])
  const holders = new Map(kept.flatMap((binding) => claimsOf(binding, assetOf(binding.asset)).map(({ claim }) => [claim, binding.id])))
  return listed.flatMap((binding, index) => {
    if (binding.retired) return []
    const asset = assetOf(binding.asset)
    const clashes = claimsOf(binding, asset).flatMap(({ path, claim }) => {
      const holder = holders.get(claim)
      holders.set(claim, holder ?? binding.id)
      return problem(path, holder && `${claim} already comes from binding ${holder}`)
    })
    const problems = [...ownProblems(binding, asset), ...sharingProblems(binding, directory), ...clashes]
    return problems.map(({ path, message }) => ({ path: `bindings[${index}].${path}`, message }))
  })
}
