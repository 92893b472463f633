// A binding as its form holds it, and back.
import type { AssetKind } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { Binding } from '../../../rules/schemas/binding.ts'
import { ApiError, api } from '../../api/client.ts'
import { refuseTakenId } from '../../forms/register.ts'

/** No asset can have this id, since an id is part of a topic. */
export const NEW_ASSET = '+'

export const FORMAT_LABELS: Record<Binding['format'], string> = {
  tasmota: 'Tasmota',
  zigbee2mqtt: 'Zigbee2MQTT',
  esphome: 'ESPHome',
  shelly: 'Shelly',
  things_stack: 'The Things Stack',
  chirpstack: 'ChirpStack',
  json: 'JSON by path',
  number: 'Bare number',
  sparkplug: 'Sparkplug B',
}

export interface Draft extends Omit<Binding, 'steps'> {
  steps?: { path?: string; rows?: { value?: string; meaning?: string }[] }
  has_steps?: boolean
  has_weighing?: boolean
  new_asset?: { id: string; kind: AssetKind; name?: string }
  /** Left out, the sensor keeps the gap that it has. */
  max_gap_s?: number
  replay?: boolean
}

export const draftOf = ({ steps, ...binding }: Binding): Draft => ({
  ...binding,
  steps: steps && { path: steps.path, rows: Object.entries(steps.map).map(([value, meaning]) => ({ value, meaning })) },
  has_steps: steps !== undefined,
  has_weighing: binding.weighing !== undefined,
})

export function bindingOf({ has_steps, has_weighing, new_asset, max_gap_s: _gap, replay: _replay, steps, ...binding }: Draft): Binding {
  const map = Object.fromEntries((steps?.rows ?? []).map(({ value = '', meaning = '' }) => [value, meaning]))
  return {
    ...binding,
    asset: binding.asset === NEW_ASSET ? (new_asset?.id ?? '') : binding.asset,
    values: binding.values?.length ? binding.values : undefined,
    steps: has_steps ? { path: steps?.path, map } : undefined,
    weighing: has_weighing ? (binding.weighing ?? {}) : undefined,
  }
}

/** A name for a topic's binding that no other has. */
export function freeId(topic: string, bindings: Binding[]): string {
  const stem =
    topic
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase()
      .slice(-56) || 'device'
  let id = stem
  for (let n = 2; bindings.some((binding) => binding.id === id); n++) id = `${stem}-${n}`
  return id
}

export function fieldOfDraft(problem: string, { asset }: Draft): string {
  if (problem.endsWith('.max_gap_s')) return 'max_gap_s'
  const name = problem.replace(/^assets\.0\./, 'new_asset.').replace(/^bindings\.0\./, '')
  return name === 'asset' && asset === NEW_ASSET ? 'new_asset.id' : name.replace(/^steps\.map.*/, 'steps.rows')
}

function refuseField(path: string, message: string): never {
  throw new ApiError(422, message, [{ path, message }])
}

/** The asset with the gap on each sensor that the binding feeds, or nothing if the asset stays as it is. */
async function changedAsset({ asset: chosen, new_asset, max_gap_s }: Draft, binding: Binding): Promise<Asset | undefined> {
  const known = (await api.get<{ items: Asset[] }>('/assets')).items.find(({ id }) => id === binding.asset)
  if (chosen === NEW_ASSET && known) refuseField('new_asset.id', 'is already in use')
  const asset: Asset | undefined = chosen === NEW_ASSET ? new_asset : known
  if (!asset || max_gap_s === undefined) return known ? undefined : asset
  const own = binding.sensor ?? 'main'
  const fed = new Set(binding.values?.map(({ sensor }) => sensor ?? own) ?? [own])
  const listed = asset.sensors ?? []
  const sensors = [...listed, ...[...fed].filter((id) => !listed.some((sensor) => sensor.id === id)).map((id) => ({ id }))]
  return { ...asset, sensors: sensors.map((sensor) => (fed.has(sensor.id) ? { ...sensor, max_gap_s } : sensor)) }
}

/** The binding and its asset are saved together or not at all. */
export async function saveDraft(draft: Draft, isNew: boolean): Promise<void> {
  if (isNew) refuseTakenId(draft.id, (await api.get<{ items: Binding[] }>('/bindings')).items)
  const steps = draft.has_steps ? (draft.steps?.rows ?? []).map(({ value }) => value) : []
  const twice = steps.findIndex((value, index) => steps.indexOf(value) < index)
  if (twice >= 0) refuseField(`steps.rows.${twice}.value`, 'is the same value as an earlier one')
  const binding = bindingOf(draft)
  const asset = await changedAsset(draft, binding)
  await api.post('/apply', { assets: asset && [asset], bindings: [binding] })
}
