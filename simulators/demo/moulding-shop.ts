import { judge } from '../../rules/judge.ts'
import { MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { POWDER_LOT } from '../lots.ts'
import type { FaultName } from '../moulding/faults.ts'
import { lotsOf, MACHINES, type Machine } from '../moulding/machines.ts'
import { type Moulder, moulding, spanOf } from '../moulding/moulder.ts'
import { played } from '../moulding/played.ts'
import { approvedRecipe } from '../moulding/recipe.ts'
import type { Stream } from '../stream.ts'
import { type Demo, shiftTime, vesselId } from './calendar.ts'

/** Long enough to open the link and see the first alarm arrive. */
export const FIRST_ALARM_MS = 25 * SECOND_MS
const HULLS_A_SHIFT = 2

export const SECOND_POWDER = 'SIM-PE-2'
export const SECOND_POWDER_DAYS_AGO = 13

interface Line {
  asset: string
  machine: Machine
  series: string
  /** The production number of the first hull of the month. */
  first: number
  shifts_days_ago: number[]
  /** By production number. */
  faults: Record<number, FaultName>
}

export const LINES = {
  arm1: {
    asset: 'arm-1',
    machine: MACHINES.biaxial,
    series: 'M1',
    first: 21,
    shifts_days_ago: [29, 27, 25, 22, 20, 18, 15, 13, 11, 8, 6, 4, 1],
    faults: { 27: 'hot-spot', 34: 'short-cooling', 42: 'light-charge' },
  },
  arm2: {
    asset: 'arm-2',
    machine: MACHINES['two-shot'],
    series: 'M2',
    first: 108,
    shifts_days_ago: [26, 19, 12, 5, 2],
    faults: { 115: 'probe-dropout', 116: 'burner-out' },
  },
  rocker: {
    asset: 'rocker-1',
    machine: MACHINES['rock-and-roll'],
    series: 'M3',
    first: 7,
    shifts_days_ago: [24, 14, 3],
    faults: { 11: 'overrun' },
  },
} satisfies Record<string, Line>

/** A line's moulder from the start of one shift. Shifts past the listed ones are today's. */
function shiftOf({ seed }: Demo, line: Line, shift: number): Omit<Moulder, 'start'> {
  const { asset, machine, series } = line
  const first = line.first + shift * HULLS_A_SHIFT
  const lot = (line.shifts_days_ago[shift] ?? 0) < SECOND_POWDER_DAYS_AGO ? SECOND_POWDER : POWDER_LOT.id
  return {
    asset,
    machine,
    seed: `${seed}/${shift}`,
    interval_s: 15,
    cycles: HULLS_A_SHIFT,
    faults: Array.from({ length: HULLS_A_SHIFT }, (_, index) => line.faults[first + index] ?? 'none'),
    ticket(index) {
      const vessel = vesselId(series, first + index)
      return {
        run: `${vessel}-R`,
        vessel,
        lots: [
          lot,
          ...lotsOf(machine)
            .slice(1)
            .map(({ id }) => id),
        ],
        mould: `SIM-${series}`,
      }
    },
  }
}

function today(demo: Demo, line: Line, faults: FaultName[]): Omit<Moulder, 'start'> {
  return { ...shiftOf(demo, line, line.shifts_days_ago.length), faults, interval_s: 2, cycles: Number.POSITIVE_INFINITY }
}

/** The month's shifts, and today's on all but arm 1. */
export function mouldingShop(demo: Demo): Stream[] {
  const past = (line: Line): Stream[] =>
    line.shifts_days_ago.map((daysAgo, shift) => moulding({ ...shiftOf(demo, line, shift), start: shiftTime(demo, daysAgo, 8) }))
  const arm2 = today(demo, LINES.arm2, ['none', 'none', 'arm-stall', 'none', 'no-mist', 'probe-dropout'])
  return [
    ...Object.values(LINES).flatMap(past),
    moulding({ ...arm2, start: demo.now - spanOf({ ...arm2, cycles: 1 }) - 39 * MINUTE_MS }),
    moulding({ ...today(demo, LINES.rocker, ['none', 'overrun', 'none', 'weak-burner']), start: demo.now - 33 * MINUTE_MS }),
  ]
}

/** Arm 1 today. It is timed from when the demo opens, so that it leaves its band soon after, however long the history took. */
export function troubledArm(demo: Demo, opens: number): Stream {
  const moulder = today(demo, LINES.arm1, ['hot-spot', 'none', 'light-charge', 'none'])
  return moulding({ ...moulder, start: opens + FIRST_ALARM_MS - firstOverheating(moulder) })
}

/** Milliseconds from the start of the first cycle until a probe leaves its band. */
function firstOverheating(moulder: Omit<Moulder, 'start'>): number {
  const { machine } = moulder
  const { facts, traces } = played([...moulding({ ...moulder, start: 0, cycles: 1 })], machine, approvedRecipe(machine))
  const [first] = judge(facts, traces).findings.find(({ rule }) => rule === 'roto.temperature')?.excursions ?? []
  if (!first) throw new Error(`The first cycle of ${moulder.asset} never overheats`)
  return Date.parse(first.from)
}
