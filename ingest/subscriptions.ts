import type { MqttClient } from 'mqtt'
import { withoutOverlaps } from './filters.ts'

/** The filters that the broker's session may hold. It outlives a restart, and MQTT has no way to ask for them. */
export interface SessionMemory {
  read(): string[]
  write(filters: string[]): void
}

/** Keeps a persistent session's subscriptions the same as the filters that are wanted. */
export class Subscriptions {
  readonly #client: MqttClient
  readonly #memory: SessionMemory | undefined
  readonly #report: (refused: string[]) => void
  #wanted: string[] = []
  #held: Set<string>
  /** Those asked for on this connection, and whether the broker refused each. */
  readonly #asked = new Map<string, boolean>()

  constructor(client: MqttClient, memory: SessionMemory | undefined, report: (refused: string[]) => void) {
    this.#client = client
    this.#memory = memory
    this.#report = report
    this.#held = new Set(memory?.read())
    client.on('connect', () => {
      this.#asked.clear()
      this.#settle()
    })
  }

  want(filters: string[]): void {
    this.#wanted = withoutOverlaps(filters)
    if (this.#client.connected && !this.#client.disconnecting) this.#settle()
  }

  /** New filters go before old ones are dropped, so that no message falls between them. */
  #settle(): void {
    const wanted = new Set(this.#wanted)
    const fresh = this.#wanted.filter((filter) => !this.#asked.has(filter))
    const stale = [...this.#held].filter((filter) => !wanted.has(filter))
    this.#remember([...this.#held, ...fresh])
    for (const filter of fresh) this.#asked.set(filter, false)
    for (const filter of stale) this.#asked.delete(filter)
    let unanswered = fresh.length
    for (const filter of fresh) {
      // QoS 1 even for what was published at 2: MQTT.js would answer a QoS 2 message before showing it to us.
      this.#client.subscribe(filter, { qos: 1 }, (error) => {
        if (this.#asked.has(filter)) this.#asked.set(filter, Boolean(error))
        if (--unanswered === 0) this.#answered()
      })
    }
    if (stale.length === 0) return
    this.#client.unsubscribe(stale, (error) => {
      if (!error) this.#remember([...this.#held].filter((filter) => this.#asked.has(filter) || !stale.includes(filter)))
      this.#answered()
    })
  }

  #answered(): void {
    if (this.#client.connected) this.#report([...this.#asked].flatMap(([filter, refused]) => (refused ? filter : [])))
  }

  #remember(filters: string[]): void {
    const before = this.#held.size
    this.#held = new Set(filters)
    if (this.#held.size !== before) this.#memory?.write([...this.#held])
  }
}
