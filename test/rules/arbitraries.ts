import fc from 'fast-check'
import { DINGHY, type MouldingOptions } from '../support/yard.ts'

/** Mostly `usual`, so that a generated run has few faults and each can be seen. */
const rarely = <T>(arbitrary: fc.Arbitrary<T>, usual: T): fc.Arbitrary<T> =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary })

const spell = (sensors: string[], by: fc.Arbitrary<number>) =>
  fc.array(fc.record({ sensor: fc.constantFrom(...sensors), from: fc.nat(1500), length: fc.nat(90), by }), { maxLength: 2 })

const during = <T extends { sensor: string; from: number; length: number }>(spells: T[], place: { sensor: string; s: number }) =>
  spells.find(({ sensor, from, length }) => sensor === place.sensor && place.s >= from && place.s <= from + length)

/** Whole cycles, with values on, just inside and just outside each limit. Every event is there; readings may not be. */
export const cycles: fc.Arbitrary<MouldingOptions> = fc
  .record({
    offsets: spell(['keel', 'deck'], fc.constantFrom(-20, -5.01, -5, 4.99, 5, 5.01)),
    speeds: rarely(spell(['drive'], fc.constantFrom(0, 0.949, 0.95, 1.05, 1.051)), []),
    gaps: rarely(spell(['keel', 'deck', 'drive'], fc.constant(0)), []),
    late_s: fc.tuple(...DINGHY.phases.map(() => rarely(fc.constantFrom(-61, -60, -35, 35, 60, 61, 100), 0))),
    powder: rarely(fc.constantFrom([], [27.71], [27.72], [29]), [28]),
    recycled: rarely(fc.constant(true), false),
  })
  .map(({ offsets, speeds, gaps, late_s, powder, recycled }) => ({
    step_s: 20,
    powder,
    lot: { recycled },
    seconds: Object.fromEntries(DINGHY.phases.map(({ name, duration_s }, index) => [name, duration_s + (late_s[index] ?? 0)])),
    offset: (place) => during(offsets, place)?.by ?? 0,
    speed: (place) => during(speeds, place)?.by ?? 1,
    silent: (place) => during(gaps, place) !== undefined,
  }))

/** Every item at least once, some of them again, in any order. */
export function redelivered<T>(items: T[]): fc.Arbitrary<T[]> {
  return fc.subarray(items).chain((again) => fc.shuffledSubarray([...items, ...again], { minLength: items.length + again.length }))
}
