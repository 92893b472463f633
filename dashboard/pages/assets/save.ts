import type { Asset, Sensor } from '../../../rules/schemas/asset.ts'
import { ApiError, api, path } from '../../api/client.ts'

/** Read afresh, since somebody else may have changed it while a form was open. */
const current = async (id: string): Promise<Asset | undefined> =>
  (await api.get<{ items: Asset[] }>('/assets')).items.find((asset) => asset.id === id)

const taken = (): ApiError => new ApiError(409, 'The id is in use', [{ path: 'id', message: 'is already in use' }])
const apply = (asset: Asset): Promise<unknown> => api.post('/apply', { assets: [asset] })

export const fieldOfAsset = (problem: string): string => problem.replace(/^assets\.0\./, '')

export async function addAsset(asset: Asset): Promise<unknown> {
  if (await current(asset.id)) throw taken()
  return apply({ ...asset, temp_range_c: asset.kind === 'store' ? asset.temp_range_c : undefined })
}

export const changeAsset = async (asset: Asset): Promise<unknown> => apply({ ...asset, sensors: (await current(asset.id))?.sensors })

export const changeSensor = (asset: string, sensor: Sensor): Promise<unknown> =>
  api.put(path`/assets/${asset}/sensors/${sensor.id}`, sensor)

export async function addSensor(asset: string, sensor: Sensor): Promise<unknown> {
  if (!sensor.id) throw new ApiError(422, 'The id is missing', [{ path: 'id', message: 'is required' }])
  if ((await current(asset))?.sensors?.some(({ id }) => id === sensor.id)) throw taken()
  return changeSensor(asset, sensor)
}

export async function unlistSensor(assetId: string, sensorId: string): Promise<unknown> {
  const asset = await current(assetId)
  return asset && apply({ ...asset, sensors: asset.sensors?.filter(({ id }) => id !== sensorId) })
}
