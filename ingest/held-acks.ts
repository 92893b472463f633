import type { IPublishPacket, MqttClient } from 'mqtt'
import type { Backlog } from './backlog.ts'
import { isStatusTopic } from './topics.ts'

type Stream = MqttClient['stream']

/**
 * MQTT.js takes one message at a time and acknowledges it when the handler calls back, so waiting there would cost a commit for
 * each message. We call back at once with the socket corked: the acknowledgements stay in memory until the whole batch is on disk.
 * Gives a function that stops the taking of messages, which then stay with the broker.
 */
export function holdAcksUntilStored(client: MqttClient, backlog: Backlog, actor: string): () => void {
  let corked: Stream | undefined
  /** The batch takes no more once its first message is stored, or a steady flow would keep the socket corked for ever. */
  let sealed = false
  let stopped = false

  // Ending a stream uncorks it, and Node ends a socket when its peer does. Destroying it drops what is held.
  const dropHeld = (): void => void corked?.destroy()

  function stored(): void {
    sealed = !backlog.empty
    if (sealed) return
    corked?.off('end', dropHeld).uncork()
    corked = undefined
  }

  function take(packet: IPublishPacket, stream: Stream, receivedAt: number, done: (error?: Error) => void): void {
    const lost = stream !== client.stream || !stream.writable
    if (stopped || (lost && packet.qos > 0)) {
      // An error leaves it unacknowledged, so the broker will send it again. MQTT.js would save an acknowledgement for the next connection.
      done(new Error('not taken'))
    } else if (isStatusTopic(packet.topic)) {
      done()
    } else if (sealed || backlog.full || (corked && corked !== stream)) {
      // Nothing waits on behalf of a lost connection, or each reconnection would add to the queue.
      const retry = (): void => {
        stream.off('close', giveUp)
        take(packet, stream, receivedAt, done)
      }
      const giveUp = (): void => backlog.forget(retry)
      stream.once('close', giveUp)
      backlog.whenEmptied(retry)
    } else {
      if (!corked) {
        corked = stream.prependListener('end', dropHeld)
        corked.cork()
      }
      const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload
      backlog.add({ topic: packet.topic, payload, retained: packet.retain, received_at: receivedAt, actor }, stored)
      done()
    }
  }

  client.handleMessage = (packet, done) => take(packet, client.stream, Date.now(), done)
  return () => {
    stopped = true
  }
}
