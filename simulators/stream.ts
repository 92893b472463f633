import type { Quantity } from '../rules/quantities.ts'
import type { AssetEvent } from '../rules/schemas/event.ts'

export type Values = Partial<Record<Quantity, number>>

type Unstamped<Event> = Event extends unknown ? Omit<Event, 'ts' | 'asset'> : never
export type EventBody = Unstamped<AssetEvent>

/** One thing that a simulated device says. `ts` is epoch milliseconds, and `channel` is the last level of the topic. */
export type Message = { ts: number; asset: string } & (
  | { channel: 'readings'; body: { sensor: string } & Values }
  | { channel: 'events'; body: EventBody }
)

/** Messages in time order, made as they are asked for, perhaps without end. A model never looks at the clock. */
export type Stream = Iterable<Message>

export const reading = (asset: string, ts: number, sensor: string, values: Values): Message => ({
  ts,
  asset,
  channel: 'readings',
  body: { sensor, ...values },
})

export const event = (asset: string, ts: number, body: EventBody): Message => ({ ts, asset, channel: 'events', body })

/** Several streams as one, still lazy and in time order. */
export function* merge(streams: Stream[]): Generator<Message> {
  const heads = new Map<Iterator<Message>, Message>()
  const advance = (source: Iterator<Message>): void => {
    const next = source.next()
    if (next.done) heads.delete(source)
    else heads.set(source, next.value)
  }
  for (const stream of streams) advance(stream[Symbol.iterator]())
  while (heads.size > 0) {
    const [source, message] = [...heads].reduce((earliest, head) => (head[1].ts < earliest[1].ts ? head : earliest))
    yield message
    advance(source)
  }
}

/** All that comes before an instant, and the rest of the stream, still lazy. */
export function splitAt(stream: Stream, ts: number): [Message[], Stream] {
  const source = stream[Symbol.iterator]()
  const before: Message[] = []
  let next = source.next()
  for (; !next.done && next.value.ts < ts; next = source.next()) before.push(next.value)
  function* rest(): Generator<Message> {
    for (; !next.done; next = source.next()) yield next.value
  }
  return [before, rest()]
}
