import { useQueries } from '@tanstack/react-query'
import type { RunSummary } from '../../../rules/finding.ts'
import { api, path } from '../../api/client.ts'
import { bandsOf, type WireBand } from '../../live/run-lines.ts'
import { useLive } from '../../live/store.ts'

/** The bands that open laminations hold an asset to. A hot cure's are on its oven, though the run is in a zone. */
export function useRunLimits(asset: string) {
  const runs = useLive('runs').filter(({ process, ended_at }) => process === 'lamination' && ended_at === null)
  const route = ({ id }: RunSummary): string => path`/runs/${id}/bands`
  const answers = useQueries({
    queries: runs.map((run) => ({ queryKey: [route(run), {}], queryFn: () => api.get<{ items: WireBand[] }>(route(run)) })),
  })
  return {
    known: answers.every(({ isSuccess }) => isSuccess),
    bands: runs.flatMap((run, index) =>
      bandsOf(answers[index]?.data?.items ?? []).flatMap((band) => (band.asset === asset ? [{ ...band, run }] : [])),
    ),
  }
}
