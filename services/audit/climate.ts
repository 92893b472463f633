import { HoleFinder } from '../../rules/audit/holes.ts'
import type { AuditGap } from '../../rules/audit/schemas.ts'
import { QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Window } from '../../rules/reading.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { DAY_MS, iso, SECOND_MS, spoken } from '../../rules/time.ts'
import { ALWAYS_REQUIRED } from '../monitor/silence.ts'
import { type Checked, counted, firstHeard, firstRelied, gap, runsRelyingOn, type Scope, serviceOf } from './scope.ts'

/** How much of a log is in memory at once. */
const SLICE_MS = 7 * DAY_MS

/** With no sensor, it is the room's log as a whole, to which any sensor contributes. */
interface Log {
  sensor?: string
  quantity: Quantity
  finder: HoleFinder
}

function logsOf(scope: Scope, room: Asset, usual: Quantity[]): Log[] {
  const sensors = (room.sensors ?? []).map((sensor) => ({ ...sensor, service: serviceOf(scope, room, sensor) }))
  const finder = (service: Window, gap_s: number) => new HoleFinder(scope.window, service, gap_s * SECOND_MS)
  const own = sensors.flatMap(({ id, quantities = usual, max_gap_s = DEFAULT_GAP_S.lamination, service }) =>
    quantities.map((quantity) => ({ sensor: id, quantity, finder: finder(service, max_gap_s) })),
  )
  const listed = sensors.length > 0 ? sensors.map(({ service }) => service.from) : [scope.yard.assets.history(room.id)[0]?.at ?? Infinity]
  const inUse = { from: Math.min(...listed, firstHeard(scope, room.id), firstRelied(scope, room.id)), to: scope.now }
  const longest_s = Math.max(DEFAULT_GAP_S.lamination, ...sensors.map(({ max_gap_s = 0 }) => max_gap_s))
  return [...own, ...usual.map((quantity) => ({ quantity, finder: finder(inUse, longest_s) }))]
}

function feed(scope: Scope, room: string, logs: Log[]): void {
  const first = Math.max(firstHeard(scope, room), Math.min(...logs.map(({ finder }) => finder.reach.from)))
  const last = Math.max(...logs.map(({ finder }) => finder.reach.to))
  const quantities = logs.map(({ quantity }) => quantity)
  for (let from = first; from <= last; from += SLICE_MS) {
    const traces = scope.evidence.believed(room, { from, to: Math.min(last, from + SLICE_MS) }, quantities)
    for (const { sensor, quantity, finder } of logs) {
      const own = traces.filter((trace) => trace.quantity === quantity && trace.sensor === (sensor ?? trace.sensor))
      for (const ts of Float64Array.from(own.flatMap((trace) => Array.from(trace.ts))).sort()) finder.add(ts)
    }
  }
}

function holesOf(scope: Scope, room: Asset, usual: Quantity[]): AuditGap[] {
  const logs = logsOf(scope, room, usual)
  feed(scope, room.id, logs)
  const found = logs.flatMap(({ finder, ...log }) => finder.finish().map((hole) => ({ ...log, ...hole })))
  // A sensor that falls silent usually takes all of its quantities with it, which is one hole.
  const holes = new Map<string, Window & { sensor?: string; labels: string[] }>()
  for (const { sensor, quantity, from, to } of found) {
    const told = !sensor && found.some((own) => own.sensor && own.quantity === quantity && own.from <= from && to <= own.to)
    const key = `${from} ${to} ${sensor ?? ''}`
    if (!told) holes.set(key, { sensor, from, to, labels: [...(holes.get(key)?.labels ?? []), QUANTITIES[quantity].label] })
  }
  return [...holes.values()]
    .sort((a, b) => a.from - b.from)
    .map(({ sensor, labels, from, to }) => {
      const never = firstHeard(scope, room.id, sensor) === Infinity ? '. It has never reported' : ''
      const length = spoken(Math.round((to - from) / SECOND_MS) * SECOND_MS)
      const message = `No ${labels.join(' or ')} from ${sensor ? `sensor ${sensor}` : 'any sensor'} for ${length}${never}`
      return gap({ kind: 'asset', id: room.id }, message, runsRelyingOn(scope, room.id, { from, to }), { from: iso(from), to: iso(to) })
    })
}

export function climateGaps(scope: Scope): Checked {
  const rooms = scope.yard.assets.all().filter(({ kind }) => ALWAYS_REQUIRED[kind])
  const sensors = rooms.flatMap((room) => room.sensors ?? []).length
  return {
    checked: `${counted(rooms.length, 'zone or store', 'zones and stores')}, with ${counted(sensors, 'listed sensor')}`,
    gaps: rooms.flatMap((room) => holesOf(scope, room, ALWAYS_REQUIRED[room.kind] ?? [])),
  }
}
