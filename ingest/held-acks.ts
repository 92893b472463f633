import type { IPublishPacket, MqttClient } from 'mqtt'
import type { Backlog } from './backlog.ts'
import { Rests } from './rests.ts'
import { isStatusTopic } from './topics.ts'

type Stream = MqttClient['stream']

/** Given an error, MQTT.js goes on to the next message and does not acknowledge this one. */
const NO_ACK = new Error('not acknowledged here')

/** A PUBACK is these two bytes and the message's id. */
const PUBACK = 0x4002_0000

/**
 * MQTT.js takes one message at a time and acknowledges it when the handler calls back, so waiting there would cost a commit for
 * each message. We tell it not to acknowledge, and send a commit's acknowledgements ourselves, in order and in one write.
 * Gives a function that stops the taking of messages, which then stay with the broker.
 */
export function holdAcksUntilStored(client: MqttClient, backlog: Backlog, actor: string): () => void {
  let owed: { stream: Stream; ids: number[] } | undefined
  /** The connection that the backlog's messages came by. The next one brings them again, so it waits until they are stored. */
  let source: Stream | undefined
  let rests: Rests | undefined
  let stopped = false

  function sendAcks(): void {
    if (!owed) return
    const { stream, ids } = owed
    owed = undefined
    const packets = Buffer.allocUnsafe(4 * ids.length)
    for (const [index, id] of ids.entries()) packets.writeUInt32BE(PUBACK + id, 4 * index)
    if (stream.writable) stream.write(packets)
    if (rests?.connection !== stream) rests = new Rests(stream)
    if (backlog.empty) rests.after(ids.length)
  }

  /** An id means something only on the connection that it came by. If that is lost, the broker sends the message again. */
  function acknowledge(stream: Stream, id: number | undefined): void {
    if (id === undefined || stream !== client.stream) return
    if (owed?.stream !== stream) {
      owed = { stream, ids: [] }
      process.nextTick(sendAcks)
    }
    owed.ids.push(id)
  }

  function take(packet: IPublishPacket, stream: Stream, receivedAt: number, done: (error?: Error) => void): void {
    const { topic, qos, retain: retained, messageId } = packet
    const lost = stream !== client.stream || !stream.writable
    if (stopped || (lost && qos > 0)) {
      done(NO_ACK)
    } else if (isStatusTopic(topic)) {
      done()
    } else if (backlog.full || (source !== stream && !backlog.empty)) {
      // Nothing waits on behalf of a lost connection, or each reconnection would add to the queue.
      const retry = (): void => {
        stream.off('close', giveUp)
        take(packet, stream, receivedAt, done)
      }
      const giveUp = (): void => backlog.forget(retry)
      stream.once('close', giveUp)
      backlog.whenEmptied(retry)
    } else {
      const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload
      source = stream
      backlog.add({ topic, payload, retained, received_at: receivedAt, actor }, () => acknowledge(stream, messageId))
      done(qos === 1 ? NO_ACK : undefined)
    }
  }

  client.handleMessage = (packet, done) => take(packet, client.stream, Date.now(), done)
  return () => {
    stopped = true
  }
}
