import { PassThrough } from 'node:stream'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { GATHER_MS, Rests } from '../../ingest/rests.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

function afterCommits(counts) {
  const connection = new PassThrough().resume()
  const rests = new Rests(connection)
  for (const count of counts) {
    vi.advanceTimersByTime(GATHER_MS)
    rests.after(count)
  }
  return connection
}

it('leaves a steady stream unread while a commit gathers, and no longer', () => {
  const connection = afterCommits([100, 50])
  vi.advanceTimersByTime(GATHER_MS - 1)
  expect(connection.isPaused()).toBe(true)
  vi.advanceTimersByTime(1)
  expect(connection.isPaused()).toBe(false)
})

it.each([
  ['the first commit', [50]],
  ['a broker that may be waiting for acknowledgements', [20, 20]],
  ['a few messages', [100, 3]],
  ['a flood', [1000, 900]],
])('goes on reading after %s', (_, counts) => {
  expect(afterCommits(counts).isPaused()).toBe(false)
})

it('does not wake a connection that something else has paused', () => {
  const connection = new PassThrough().pause()
  const rests = new Rests(connection)
  rests.after(100)
  rests.after(50)
  vi.runAllTimers()
  expect(connection.isPaused()).toBe(true)
})
