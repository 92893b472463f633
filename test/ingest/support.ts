import mqtt, { type IClientOptions } from 'mqtt'
import { onTestFinished } from 'vitest'
import { decode } from '../../ingest/decode.ts'
import type { Message, Sink, YardView } from '../../ingest/message.ts'
import type { Asset } from '../../rules/schemas/asset.ts'

export const NOW = Date.parse('2026-11-02T12:00:00Z')

const ASSETS: Asset[] = [
  { id: 'm1', kind: 'moulder' },
  { id: 'bay', kind: 'lamination_zone' },
  { id: 'shed', kind: 'store' },
]

export const yard: YardView = {
  site: 'main',
  timezone: 'Europe/Amsterdam',
  asset: (id) => ASSETS.find((asset) => asset.id === id),
  bindingsFor: () => [],
}

export const log = { debug() {}, info() {}, warn() {} }

/** Decodes a body sent on `hullwatch/main/<path>`. Text and bytes go as they are. */
export function decoded(path: string, body: unknown, more: Partial<Message> = {}) {
  const payload = Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))
  return decode({ topic: `hullwatch/main/${path}`, payload, retained: false, received_at: NOW, actor: 'plc', ...more }, yard)
}

/** A sink that commits in batches, as the real one does, and that a test can stall. */
export class Disk {
  readonly messages: Message[] = []
  commits = 0
  #waiting: (() => void)[] = []
  #stalled = false

  readonly sink: Sink = (message, stored) => {
    this.messages.push(message)
    if (this.#waiting.push(stored) === 1) setImmediate(() => this.#stalled || this.#commit())
  }

  get payloads(): string[] {
    return this.messages.map(({ payload }) => payload.toString())
  }

  stall(): void {
    this.#stalled = true
  }

  resume(): void {
    this.#stalled = false
    this.#commit()
  }

  #commit(): void {
    this.commits++
    for (const stored of this.#waiting.splice(0)) stored()
  }
}

export async function connect(url: string, options: IClientOptions = {}) {
  const client = await mqtt.connectAsync(url, { reconnectPeriod: 0, ...options })
  client.on('error', () => {}).setMaxListeners(0)
  client.stream.setMaxListeners(0)
  onTestFinished(() => void client.end(true))
  return client
}

export const numbered = (count: number): string[] => Array.from({ length: count }, (_, index) => String(index))
