import { setTimeout as sleep } from 'node:timers/promises'
import { iso } from '../rules/time.ts'
import type { Message, Stream } from './stream.ts'

/** Keeps every array far below the service's 1 MiB limit, and bounds what is waiting for an acknowledgement. */
export const BATCH_MESSAGES = 2000

export interface PlayOptions {
  site: string
  /** Resolves once the broker has acknowledged the message. */
  publish(topic: string, payload: string): Promise<unknown>
  /** Ends the playing, without an error. */
  signal?: AbortSignal
  /** Called with each batch that the broker has acknowledged. */
  onSent?(messages: Message[]): void
  /** Called once, when all that was back-dated has been acknowledged. */
  onCaughtUp?(): void
}

/** Publishes whatever is already due at once, and each later message when its time comes. After an outage it catches up the same way. */
export async function play(stream: Stream, { site, publish, signal, onSent, onCaughtUp }: PlayOptions): Promise<void> {
  const due: Message[] = []
  let caughtUp = false
  const flush = async (): Promise<void> => {
    const batch = due.splice(0)
    await Promise.all(packets(batch, site).map(({ topic, bodies }) => publish(topic, JSON.stringify(bodies))))
    onSent?.(batch)
  }
  const drain = async (): Promise<void> => {
    await flush()
    if (!caughtUp) onCaughtUp?.()
    caughtUp = true
  }
  try {
    for (const message of stream) {
      if (message.ts > Date.now()) await drain()
      else if (due.length >= BATCH_MESSAGES) await flush()
      while (message.ts > Date.now()) await sleep(message.ts - Date.now(), undefined, { signal })
      if (signal?.aborted) return
      due.push(message)
    }
    await drain()
  } catch (error) {
    if (!signal?.aborted) throw error
  }
}

interface Packet {
  topic: string
  bodies: object[]
}

/** Joins an asset's neighbouring messages into arrays. An array ends where the channel changes, so no reading overtakes an event. */
function packets(messages: Message[], site: string): Packet[] {
  const all: Packet[] = []
  const newest = new Map<string, Packet>()
  for (const { ts, asset, channel, body } of messages) {
    const topic = `hullwatch/${site}/${asset}/${channel}`
    let packet = newest.get(asset)
    if (packet?.topic !== topic) {
      packet = { topic, bodies: [] }
      newest.set(asset, packet)
      all.push(packet)
    }
    packet.bodies.push({ ts: iso(ts), ...body })
  }
  return all
}
