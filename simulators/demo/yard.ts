import { type Message, merge, type Stream, splitAt } from '../stream.ts'
import type { Demo } from './calendar.ts'
import { laminationShop, rooms } from './lamination-shop.ts'
import { mouldingShop, troubledArm } from './moulding-shop.ts'
import { weldingShop } from './welding-shop.ts'

export interface DemoYard {
  /** All before `now`. The readings come first, so that each finished run is judged once, on its whole evidence. */
  history: Message[]
  /** The rest, without end, for a demo that opens at this instant. */
  live(opens: number): Stream
}

export function demoYard(demo: Demo): DemoYard {
  const parts = [rooms, mouldingShop, laminationShop, weldingShop].flatMap((shop) => shop(demo)).map((stream) => splitAt(stream, demo.now))
  const past = parts.flatMap(([before]) => before)
  const events = past.filter(({ channel }) => channel === 'events').sort((a, b) => a.ts - b.ts)
  return {
    history: [...past.filter(({ channel }) => channel === 'readings'), ...events],
    live: (opens) => merge([troubledArm(demo, opens), ...parts.map(([, rest]) => rest)]),
  }
}
