import type { RunSummary } from '../../../rules/finding.ts'
import type { Window } from '../../../rules/reading.ts'
import type { ChartLine, Point } from '../../chart/model.ts'

type Timed = Pick<RunSummary, 'started_at' | 'ended_at' | 'phases'>

/** A stretch of an earlier run, on its own clock, and how far it moves to lie over this run. */
export interface Piece extends Window {
  shiftMs: number
}

/** The time before the first phase, which has no name, and then each phase. */
export function stretchesOf({ started_at, ended_at, phases }: Timed): (Window & { name: string })[] {
  return [{ name: '', started_at }, ...phases].map(({ name, started_at }, index) => {
    const end = phases[index]?.started_at ?? ended_at
    return { name, from: Date.parse(started_at), to: end ? Date.parse(end) : Number.POSITIVE_INFINITY }
  })
}

/** Lays each phase of an earlier run at the start of the same phase of this one, cut to its length and to the window. */
export function piecesOf(earlier: Timed, run: Timed, window: Window): Piece[] {
  const unused = stretchesOf(earlier)
  return stretchesOf(run).flatMap(({ name, from, to }) => {
    const index = unused.findIndex((stretch) => stretch.name === name)
    const [match] = index < 0 ? [] : unused.splice(index, 1)
    if (!match) return []
    const shiftMs = from - match.from
    const piece = { from: Math.max(from, window.from) - shiftMs, to: Math.min(match.to, Math.min(to, window.to) - shiftMs), shiftMs }
    return piece.from < piece.to ? [piece] : []
  })
}

export function shifted({ points, gaps = [] }: Pick<ChartLine, 'points' | 'gaps'>, pieces: Piece[]): Pick<ChartLine, 'points' | 'gaps'> {
  return {
    points: pieces.flatMap(({ from, to, shiftMs }) =>
      points.filter(([ts]) => ts >= from && ts < to).map(([ts, value]): Point => [ts + shiftMs, value]),
    ),
    gaps: pieces.flatMap(({ from, to, shiftMs }) =>
      gaps
        .filter((gap) => gap.to > from && gap.from < to)
        .map((gap) => ({ from: Math.max(gap.from, from) + shiftMs, to: Math.min(gap.to, to) + shiftMs })),
    ),
  }
}
