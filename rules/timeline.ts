import { canonicalJson } from './canonical.ts'
import type { AssetEvent, EventOf } from './schemas/event.ts'
import { iso } from './time.ts'

/** What a run's events say happened, whatever order they arrived in. */
export interface Timeline {
  asset: string
  start: EventOf<'run.started'> | undefined
  end: EventOf<'run.ended' | 'run.aborted'> | undefined
  /** The start's time or, until that event arrives, the earliest event's. */
  started_at: number
  /** Further starts under the same id. */
  restarts: EventOf<'run.started'>[]
  /** The first start of each phase, in time order. */
  phases: EventOf<'phase.started'>[]
  /** The events that count, in time order. */
  events: AssetEvent[]
  /** Ways in which the events contradict one another, each with how to put it right. */
  slips: string[]
}

/** At one instant a run starts first and ends last; an abort outranks a plain end. */
const RANK: Partial<Record<AssetEvent['type'], number>> = { 'run.started': -1, 'run.aborted': 1, 'run.ended': 2 }

const MISPLACED = 'Correct its time, or move it to the run that it belongs to'

export function inTimeOrder(events: AssetEvent[]): AssetEvent[] {
  const distinct = [...new Map(events.map((event) => [canonicalJson(event), event]))]
  distinct.sort(([textA, a], [textB, b]) => a.ts - b.ts || (RANK[a.type] ?? 0) - (RANK[b.type] ?? 0) || (textA < textB ? -1 : 1))
  return distinct.map(([, event]) => event)
}

export function eventsOf<T extends AssetEvent['type']>(events: AssetEvent[], ...types: T[]): EventOf<T>[] {
  return events.filter((event): event is EventOf<T> => (types as string[]).includes(event.type))
}

export function timelineOf(received: AssetEvent[]): Timeline {
  const all = inTimeOrder(received)
  const [start, ...restarts] = eventsOf(all, 'run.started')
  const first = start ?? all[0]
  if (!first) throw new Error('A run has at least one event')
  const slips = restarts.map(reuseSlip)
  const elsewhere = new Set(all.map(({ asset }) => asset).filter((asset) => asset !== first.asset))
  if (elsewhere.size > 0 && restarts.length === 0)
    slips.push(
      `Some events came from ${[...elsewhere].join(', ')}, but the run is on ${first.asset}. Move them to their own run, or correct their asset`,
    )

  const own = all.filter(({ asset }) => asset === first.asset)
  const ends = eventsOf(own, 'run.ended', 'run.aborted')
  const end = ends.find(({ ts }) => ts >= first.ts)
  slips.push(...endSlips(ends, end, restarts.length))
  const reusedAt = (end && restarts.find(({ ts }) => ts >= end.ts)?.ts) ?? Number.POSITIVE_INFINITY
  const events = own.filter((event) => event.ts < reusedAt || event === end || event === start)
  for (const { type, ts } of eventsOf(events, 'powder.weighed', 'resin.mixed', 'ply.laid')) {
    if (end && ts > end.ts) slips.push(`There is a ${type} at ${iso(ts)}, after the run has ended. ${MISPLACED}`)
  }
  for (const { ply, ts } of eventsOf(events, 'ply.laid')) {
    if (ts < first.ts) slips.push(`Ply ${ply} is laid at ${iso(ts)}, before the run starts. ${MISPLACED}`)
  }
  const phases = firstOfEachPhase(eventsOf(events, 'phase.started'), end, slips)
  return { asset: first.asset, start, end, restarts, started_at: first.ts, phases, events, slips }
}

function reuseSlip({ asset, ts, vessel }: EventOf<'run.started'>): string {
  const use = `on ${asset} at ${iso(ts)}${vessel === undefined ? '' : ` for vessel ${vessel}`}`
  return `The run id was used again, ${use}; only its first use is judged. Move the later events to a new run id, or void a start that was sent in error`
}

function endSlips(ends: NonNullable<Timeline['end']>[], end: Timeline['end'], restarts: number): string[] {
  return ends.flatMap((other) => {
    if (!end || other.ts < end.ts) return [`The run ends at ${iso(other.ts)}, before it starts. ${MISPLACED}`]
    if (other === end || restarts > 0 || end.type === 'run.aborted') return []
    return [`The run ends twice, at ${iso(end.ts)} and at ${iso(other.ts)}; the first counts. Void the wrong end`]
  })
}

function firstOfEachPhase(starts: Timeline['phases'], end: Timeline['end'], slips: string[]): Timeline['phases'] {
  const phases: Timeline['phases'] = []
  for (const start of starts) {
    if (end && start.ts > end.ts) slips.push(`Phase ${start.phase} starts at ${iso(start.ts)}, after the run has ended. ${MISPLACED}`)
    else if (phases.some(({ phase }) => phase === start.phase))
      slips.push(
        `Phase ${start.phase} starts a second time, at ${iso(start.ts)}; the first counts. Void the wrong start, or correct its phase`,
      )
    else phases.push(start)
  }
  return phases
}

/** The lots that the start and the weighings name. */
export function lotsNamed({ start, events }: Timeline): string[] {
  return [...new Set([...(start?.lots ?? []), ...eventsOf(events, 'powder.weighed').flatMap(({ lot }) => lot ?? [])])]
}
