import { useLocation } from 'wouter'
import type { Asset } from '../../rules/schemas/asset.ts'
import { ApiError } from '../api/client.ts'
import { useApi } from '../api/queries.ts'
import { assetName } from '../format/values.ts'
import type { Choice } from './fields.tsx'

/** A PUT replaces, so a new entry must not take an id that is in use. */
export function refuseTakenId(id: string | undefined, entries: { id: string }[]): void {
  const message = id === undefined ? 'is required' : entries.some((entry) => entry.id === id) ? 'is already registered' : undefined
  if (message) throw new ApiError(409, message, [{ path: 'id', message }])
}

/** The id that ends the address. The router's own parameter is only half decoded, which spoils ids with / or %. */
export function useAddressId(): string {
  useLocation()
  return decodeURIComponent(location.pathname.split('/').findLast(Boolean) ?? '')
}

export const useAssetChoices = (kind: Asset['kind']): Choice[] =>
  useApi<{ items: Asset[] }>('/assets')
    .data?.items.filter((asset) => asset.kind === kind)
    .map((asset) => [asset.id, assetName(asset)]) ?? []
