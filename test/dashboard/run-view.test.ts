import { expect, test } from 'vitest'
import { columns } from '../../dashboard/chart/model.ts'
import { inside } from '../../dashboard/chart/zoom.ts'
import { piecesOf } from '../../dashboard/pages/runs/align.ts'
import { iso } from '../../rules/time.ts'

const run = (start, end, phases) => ({
  started_at: iso(start),
  ended_at: end && iso(end),
  phases: Object.entries(phases).map(([name, at]) => ({ name, started_at: iso(at) })),
})

test('a known gap breaks a thinned line, and thinning alone does not', () => {
  const points = [
    [0, 1],
    [900, 2],
    [1800, 3],
  ]
  expect(columns({ points, maxGapMs: 1000 })[1]).toEqual([1, 2, 3])
  expect(columns({ points, maxGapMs: 1000, gaps: [{ from: 1000, to: 1100 }] })[1]).toEqual([1, 2, null, 3])
})

test('an earlier phase is cut to the length of this one, and one not yet reached is left out', () => {
  const earlier = run(0, 400, { heat: 0, soak: 150, cool: 200 })
  expect(piecesOf(earlier, run(1000, null, { heat: 1000, soak: 1100 }), { from: 1000, to: 2000 })).toEqual([
    { from: 0, to: 100, shiftMs: 1000 },
    { from: 150, to: 200, shiftMs: 950 },
  ])
})

test('a zoom stays inside the run, and ends when it would show all of it', () => {
  const bounds = { from: 0, to: 100_000 }
  expect(inside({ from: 90_000, to: 120_000 }, bounds)).toEqual({ from: 70_000, to: 100_000 })
  expect(inside({ from: -50_000, to: 150_000 }, bounds)).toBeUndefined()
})
