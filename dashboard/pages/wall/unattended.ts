import { type RefObject, useEffect } from 'react'
import { SECOND_MS } from '../../../rules/time.ts'

const WAKE_RETRY_MS = 30 * SECOND_MS
const PAGE_MS = 10 * SECOND_MS
const SMALLEST_PX = 12
const SMALLEST_WITH_CHARTS_PX = 14
/** The largest type is this share of the screen's height. */
const LARGEST_SHARE = 1 / 36
/** Matches wall.module.css: a narrower screen is in somebody's hand, and scrolls. */
const WALL_SIZED = '(width >= 62em)'

/** Keeps the display on. The browser drops the lock whenever the page is hidden, and offers none over plain HTTP. */
export function useWakeLock(): void {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | undefined> | undefined
    const hold = (): void => {
      lock = Promise.resolve(lock).then((held) =>
        held && !held.released ? held : navigator.wakeLock?.request('screen').catch(() => undefined),
      )
    }
    hold()
    const timer = setInterval(hold, WAKE_RETRY_MS)
    return () => {
      clearInterval(timer)
      void lock?.then((held) => held?.release())
    }
  }, [])
}

function shrinkToFit(frame: HTMLElement, smallestPx: number): boolean {
  for (let px = Math.max(smallestPx, Math.round(innerHeight * LARGEST_SHARE)); px >= smallestPx; px--) {
    frame.style.fontSize = `${px}px`
    if (frame.scrollHeight <= frame.clientHeight) return true
  }
  return false
}

function fit(frame: HTMLElement): void {
  frame.style.fontSize = ''
  frame.toggleAttribute('data-crowded', false)
  if (!matchMedia(WALL_SIZED).matches || shrinkToFit(frame, SMALLEST_WITH_CHARTS_PX)) return
  frame.toggleAttribute('data-crowded', true)
  shrinkToFit(frame, SMALLEST_PX)
}

function turnPage(frame: HTMLElement): void {
  const atEnd = frame.scrollTop + frame.clientHeight >= frame.scrollHeight - 1
  frame.scrollTop = atEnd ? 0 : frame.scrollTop + frame.clientHeight * 0.8
}

/** Sets the largest type at which a frame's content fits. What is too long even at the smallest is shown a page at a time. */
export function useFitted(ref: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const frame = ref.current
    if (!frame) return
    let pending = 0
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(pending)
      pending = requestAnimationFrame(() => {
        const { scrollTop } = frame
        fit(frame)
        frame.scrollTop = scrollTop
      })
    })
    for (const element of [frame, ...frame.children]) observer.observe(element)
    const timer = setInterval(() => turnPage(frame), PAGE_MS)
    return () => {
      observer.disconnect()
      cancelAnimationFrame(pending)
      clearInterval(timer)
    }
  }, [ref])
}
