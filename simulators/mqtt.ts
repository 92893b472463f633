import { connectAsync, ErrorWithReasonCode, type MqttClient } from 'mqtt'
import { type PlayOptions, play } from './player.ts'
import type { Stream } from './stream.ts'

export interface Broker {
  url: string
  username?: string
  password?: string
  /** Told when the connection is lost, and when it is back. */
  onLink?(up: boolean): void
}

/** Plays a stream to a broker at QoS 1. It waits out a lost connection, but fails if the first one fails or the login is refused. */
export async function playOverMqtt(stream: Stream, broker: Broker, options: Omit<PlayOptions, 'publish'>): Promise<void> {
  const client = await connect(broker)
  const over = new AbortController()
  const signal = AbortSignal.any([over.signal, ...(options.signal ? [options.signal] : [])])
  // A publish that waits for an absent broker never settles, so stopping cannot be left to the player.
  const interrupted = new Promise<void>((resolve, reject) => {
    signal.addEventListener('abort', () => resolve())
    client.on('error', (error) => error instanceof ErrorWithReasonCode && reject(failure(broker, error)))
  })
  client.on('offline', () => broker.onLink?.(false))
  client.on('connect', () => broker.onLink?.(true))
  const publish = (topic: string, payload: string) => client.publishAsync(topic, payload, { qos: 1 })
  try {
    await Promise.race([play(stream, { ...options, signal, publish }), interrupted])
  } finally {
    over.abort()
    await client.endAsync(true)
  }
}

async function connect(broker: Broker): Promise<MqttClient> {
  // MQTT 3.1.1 allows no password without a user name.
  const username = broker.username ?? (broker.password === undefined ? undefined : 'simulator')
  try {
    return await connectAsync(broker.url, { username, password: broker.password, connectTimeout: 10_000 }, false)
  } catch (error) {
    throw failure(broker, error as Error)
  }
}

/** Names the host alone, since the URL may hold a password. */
function failure({ url }: Broker, cause: NodeJS.ErrnoException | ErrorWithReasonCode): Error {
  const advice =
    cause instanceof ErrorWithReasonCode
      ? 'Give a device token as --token, or --mqtt-username and --mqtt-password for an outside broker'
      : 'Check --mqtt-url, and that the broker is running there'
  return new Error(`Cannot publish to the broker at ${new URL(url).host}: ${cause.message || cause.code}. ${advice}`, { cause })
}
