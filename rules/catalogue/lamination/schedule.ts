import type { Run } from '../../run.ts'
import type { EventOf } from '../../schemas/event.ts'
import type { Ply } from '../../schemas/lamination-recipe.ts'
import { eventsOf } from '../../timeline.ts'

export type LaidPly = EventOf<'ply.laid'>

/** The plies in the order they were laid. Those recorded at one instant go by their numbers. */
export const laidPlies = (run: Run): LaidPly[] =>
  eventsOf(run.events, 'ply.laid').sort((a, b) => a.ts - b.ts || String(a.ply).localeCompare(String(b.ply), 'en', { numeric: true }))

export const plyInWords = ({ kind, weight_g_m2 }: Ply | LaidPly): string => `${weight_g_m2} g/m² ${kind === 'csm' ? 'mat' : 'woven roving'}`

const isSame = (planned: Ply, laid: LaidPly): boolean =>
  planned.kind === laid.kind && planned.weight_g_m2 === laid.weight_g_m2 && (planned.ply ?? String(laid.ply)) === String(laid.ply)

/** Each laid ply with its place in the schedule, allowing for plies that went unrecorded. It has none if it is wrong or out of order. */
export function placesOf(schedule: Ply[], laid: LaidPly[]): { ply: LaidPly; place: number | undefined }[] {
  let next = 0
  let spare = Math.max(0, schedule.length - laid.length)
  return laid.map((ply) => {
    const skipped = schedule.slice(next, next + spare + 1).findIndex((planned) => isSame(planned, ply))
    const place = skipped < 0 ? undefined : next + skipped
    spare -= Math.max(skipped, 0)
    next = (place ?? next) + 1
    return { ply, place }
  })
}
