// The load of every fault test: simulated runs, sound and faulty, on three machines at once.
import { MODELS } from '../../simulators/models.ts'
import { type Message, merge } from '../../simulators/stream.ts'

const START = Date.parse('2026-01-05T00:00:00Z')
const MACHINES = [
  { model: MODELS.biaxial, asset: 'arm-1', interval_s: 10, faults: ['none', 'arm-stall', 'light-charge', 'probe-dropout'] },
  { model: MODELS['rock-and-roll'], asset: 'arm-2', interval_s: 10, faults: ['weak-burner', 'none', 'overrun'] },
  { model: MODELS.extrusion, asset: 'extruder-1', interval_s: 2, faults: Object.keys(MODELS.extrusion.faults) },
]

/** Whole runs, of at least so many messages in all. The seed changes the values, but no id. */
export function simulateShift(seed: string, atLeast = 1) {
  for (let cycles = 1; ; ) {
    const streams = MACHINES.map(({ model, ...machine }) => model.stream({ ...machine, seed, cycles }, START))
    const messages = [...merge(streams)]
    if (messages.length >= atLeast) return { messages, yards: MACHINES.map(({ model, asset }) => model.yard(asset)) }
    cycles = Math.ceil((cycles * atLeast) / messages.length)
  }
}

export type Shift = ReturnType<typeof simulateShift>

export const readingId = (asset, sensor, quantity, ts, value): string => `${asset} ${sensor} ${quantity} ${ts} ${value}`
export const eventId = ({ asset, run, type, ts }): string => `${asset} ${run} ${type} ${ts}`

export const readingsIn = (messages: Message[]): string[] =>
  messages.flatMap(({ asset, channel, ts, body }) => {
    if (channel !== 'readings') return []
    const { sensor, ...values } = body
    return Object.entries(values).map(([quantity, value]) => readingId(asset, sensor, quantity, ts, value))
  })

export const eventsIn = (messages: Message[]): string[] =>
  messages.flatMap(({ asset, channel, ts, body }) => (channel === 'events' ? eventId({ ...body, asset, ts }) : []))

export const runsIn = (messages: Message[]): string[] => [...new Set(messages.flatMap(({ body }) => body.run ?? []))]
