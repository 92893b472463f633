import { MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { ROD_LOT, SHEET_LOT } from '../lots.ts'
import type { Message, Stream } from '../stream.ts'
import { PROCEDURES, type Procedure } from '../welding/procedures.ts'
import { seam, type WeldingFault } from '../welding/seam.ts'
import { type Demo, shiftTime, vesselId } from './calendar.ts'

const EXTRUDED = { asset: 'extruder-1', procedure: PROCEDURES.extrusion, welder: 'SIM-W7' }

/** The seams of a welded workboat, in the order of work. */
export const SEAMS: { id: string; asset: string; procedure: Procedure; welder: string }[] = [
  { id: 'collar', asset: 'fusion-1', procedure: PROCEDURES['butt-fusion'], welder: 'SIM-W3' },
  { id: 'keel', ...EXTRUDED },
  { id: 'chine-port', ...EXTRUDED },
  { id: 'chine-starboard', ...EXTRUDED },
  { id: 'transom', ...EXTRUDED },
  { id: 'console', asset: 'hot-gas-1', procedure: PROCEDURES['hot-gas'], welder: 'SIM-W3' },
]

const SET_UP_MS = MINUTE_MS

type Faults = Partial<Record<string, WeldingFault>>

const BOATS: { number: number; days_ago: number; faults?: Faults }[] = [
  { number: 11, days_ago: 28 },
  { number: 12, days_ago: 21, faults: { keel: 'cold-melt' } },
  { number: 13, days_ago: 16 },
  { number: 14, days_ago: 7, faults: { transom: 'drop-out' } },
  { number: 15, days_ago: 2 },
]
const ON_THE_JIG = 16

function* boat(seed: string, number: number, from: number, interval_s: number, faults: Faults = {}): Generator<Message, number> {
  const vessel = vesselId('W1', number)
  let start = from
  for (const { id, asset, procedure, welder } of SEAMS) {
    const ticket = { run: `${vessel}-${id}`, vessel, seam: id, welder, lots: [SHEET_LOT.id, ROD_LOT.id] }
    yield* seam({ asset, seed, start, ticket, procedure, interval_s, fault: faults[id] ?? 'none' })
    start += procedure.duration_s * SECOND_MS + SET_UP_MS
  }
  return start
}

function* today({ seed, now }: Demo): Generator<Message> {
  // The collar and keel are done, and the port chine is two minutes in.
  let start = now - 22 * MINUTE_MS
  for (let number = ON_THE_JIG; ; number++) start = yield* boat(seed, number, start, 2)
}

export const weldingShop = (demo: Demo): Stream[] => [
  ...BOATS.map(({ number, days_ago, faults }) => boat(demo.seed, number, shiftTime(demo, days_ago, 13), 8, faults)),
  today(demo),
]
