import type { RunSummary } from '../../../rules/finding.ts'
import { assetName } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'

export const PROCESSES: Record<RunSummary['process'], string> = { rotomoulding: 'Moulding', lamination: 'Lamination', welding: 'Welding' }

export const recipeOf = ({ recipe }: RunSummary): string =>
  recipe ? `${recipe.id}${recipe.revision ? ` rev. ${recipe.revision}` : ''}` : 'Not named'

export const isUnassigned = ({ vessel, verdict }: RunSummary): boolean => vessel === null && verdict !== 'aborted'

export const vesselOf = (run: RunSummary): string => run.vessel ?? (isUnassigned(run) ? 'Unassigned' : 'Not named')

export function useAssetName(id: string): string {
  const asset = useLive('assets').find((each) => each.id === id)
  return asset ? assetName(asset) : id
}
