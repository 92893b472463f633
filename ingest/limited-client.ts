import { Transform } from 'node:stream'
import mqtt, { type IClientOptions, type IStream, type MqttClient } from 'mqtt'
import { PacketLimiter } from './packet-limiter.ts'

function limiterFor(connection: IStream): Transform {
  const limiter = new PacketLimiter()
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      try {
        this.push(limiter.limit(chunk))
      } catch (error) {
        // MQTT.js reports only the errors that have a code.
        connection.destroy(Object.assign(error as Error, { code: 'EPROTO' }))
      }
      done()
    },
  })
}

/**
 * An MQTT.js client that never buffers an oversized packet. It has no setting for that under MQTT 3.1.1, so we step in where
 * it pipes each new connection to its parser.
 */
export function connectLimited(url: string, options: IClientOptions): MqttClient {
  const client = mqtt.connect(url, { ...options, manualConnect: true })
  const inside = client as unknown as { streamBuilder(client: MqttClient): IStream }
  const open = inside.streamBuilder
  inside.streamBuilder = () => {
    const connection = open(client)
    // Paused, it would otherwise go on reading into a buffer of its own.
    Object.assign((connection as unknown as { _readableState: object })._readableState, { highWaterMark: 1 })
    const limited = connection.pipe(limiterFor(connection))
    return Object.assign(connection, { pipe: limited.pipe.bind(limited) })
  }
  // Left on, it would let a client that has ended connect again.
  client.options.manualConnect = false
  return client.connect()
}
