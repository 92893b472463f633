import mqtt, { type MqttClient } from 'mqtt'
import { topicOf } from '../../ingest/topics.ts'
import type { Message } from '../../simulators/stream.ts'
import { until } from '../support/processes.ts'

const IN_FLIGHT = 100
const RECONNECT_MS = 30

/** A gateway at QoS 1. On each connection it sends again what has had no PUBACK, and never anything that has. */
export class Publisher {
  readonly acknowledged: Message[] = []
  resent = 0
  readonly #inFlight = new Set<Message>()
  #waiting: Message[] = []
  #client: MqttClient
  #closed = false

  constructor(
    readonly url: string,
    readonly site: string,
    readonly login = {},
  ) {
    this.#connect()
  }

  get unacknowledged(): number {
    return this.#inFlight.size + this.#waiting.length
  }

  send(messages: Message[]): void {
    this.#waiting = this.#waiting.concat(messages)
    this.#fill()
  }

  /** Resolves once these, and all before them, are acknowledged. */
  async deliver(messages: Message[] = []): Promise<void> {
    this.send(messages)
    while (this.unacknowledged > 0) {
      const before = this.acknowledged.length
      await until(() => this.acknowledged.length > before)
    }
  }

  close(): void {
    this.#closed = true
    this.#client.end(true)
  }

  // A new client each time, so that MQTT.js has nothing of its own to send again.
  #connect(): void {
    if (this.#closed) return
    const client = mqtt.connect(this.url, { ...this.login, reconnectPeriod: 0 }).on('error', () => {})
    this.#client = client
    client.once('connect', () => {
      client.stream.setMaxListeners(0).setNoDelay()
      this.resent += this.#inFlight.size
      for (const message of this.#inFlight) this.#publish(message)
      this.#fill()
    })
    client.once('close', () => {
      client.end(true)
      setTimeout(() => this.#connect(), RECONNECT_MS)
    })
  }

  #fill(): void {
    while (this.#client.connected && this.#inFlight.size < IN_FLIGHT && this.#waiting.length > 0) {
      const message = this.#waiting.shift()
      this.#inFlight.add(message)
      this.#publish(message)
    }
  }

  #publish(message: Message): void {
    const { asset, channel, ts, body } = message
    this.#client.publish(topicOf(this.site, asset, channel), JSON.stringify({ ts, ...body }), { qos: 1 }, (error) => {
      if (error || !this.#inFlight.delete(message)) return
      this.acknowledged.push(message)
      this.#fill()
    })
  }
}
