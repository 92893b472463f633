import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Window } from '../../../rules/reading.ts'
import type { ChartLine } from '../../chart/model.ts'
import { fetchLine, type Wanted } from '../../chart/stored.ts'
import { piecesOf, shifted } from './align.ts'

/** One for each run that can be laid over another. */
export const DASHES = [
  [6, 3],
  [2, 3],
  [9, 3, 2, 3],
]

export type EarlierLine = Omit<ChartLine, 'colour' | 'bands'> & { sensor: string }

/** The same sensors in the earlier runs, whichever asset those were made on, moved on to this run's clock. */
export function useOverlay(run: RunSummary, earlier: RunSummary[], wanted: Wanted[], window: Window) {
  const own = wanted.filter(({ asset }) => asset === run.asset)
  const laid = earlier.map((other) => ({ id: other.id, asset: other.asset, pieces: piecesOf(other, run, window) }))
  const linesOf = ({ id, asset, pieces }: (typeof laid)[number], index: number): Promise<EarlierLine>[] =>
    (pieces.length ? own : []).map(async (key) => {
      const span = { from: Math.min(...pieces.map(({ from }) => from)), to: Math.max(...pieces.map(({ to }) => to)) }
      const line = await fetchLine({ ...key, asset }, span)
      const { sensor, quantity, maxGapMs } = line
      return { sensor, quantity, maxGapMs, label: `${sensor} in ${id}`, dash: DASHES[index], ...shifted(line, pieces) }
    })
  return useQuery({
    queryKey: ['/series', 'overlay', laid, own],
    queryFn: () => Promise.all(laid.flatMap(linesOf)),
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
}
