import type { Binding } from '../../rules/schemas/binding.ts'
import { sensorsOf } from '../devices/bound.ts'
import { type Format, nothingDecoded } from '../message.ts'
import { quoted } from '../refuse.ts'
import { addMetrics, namesOf, type Passage } from './bound-metrics.ts'
import type { Session, Tracker } from './memory.ts'
import { birthIn, fieldsIn, NO_BIRTH } from './metrics.ts'
import { type Body, readBody, rebirthRequest } from './payload.ts'
import { advance, bdSeqOf, isStaleDeath, takeRequest } from './session.ts'
import { type Address, addressOf, isCommandOrState } from './topic.ts'

const MAX_PROBLEMS = 10

interface Turn extends Passage {
  address: Address
  body: Body
  /** Those of the node and of all its devices. */
  family: Binding[]
  own: Binding[]
  session: Session
  tracker?: Tracker
}

const isNode = ({ source, node }: Address): boolean => source === node

function takeBirth(turn: Turn): void {
  const { address, body, own, session, tracker, message, decoded, problems } = turn
  const birth = birthIn(body)
  // Null in a birth is a tag that has not been read yet, which is no fault of its probe.
  const fields = fieldsIn(body, birth).fields.filter(({ value }) => value !== null)
  tracker?.begin(address, birth, message, own.length > 0)
  if (isNode(address)) Object.assign(session, { bd_seq: bdSeqOf(body), seq: body.seq, ts: body.ts, wants_birth: false })
  for (const binding of own) {
    addMetrics(turn, binding, birth, fields)
    const missing = namesOf(binding, birth).filter((name) => !birth.metrics.has(name))
    if (missing.length > 0)
      problems.add(`binding ${binding.id}: the birth lacks ${quoted(missing)}; it has ${quoted([...birth.metrics.keys()])}`)
  }
  if (tracker) decoded.online = own.map((binding) => ({ asset: binding.asset, sensors: sensorsOf(binding) }))
}

function takeData(turn: Turn): void {
  const { address, body, own, session, message, yard, problems } = turn
  if (own.length === 0) return
  // A retained message may be older than any birth that we know.
  const birth = message.retained ? undefined : yard.sparkplug?.birthFor(address.source, message)
  const { fields, unknown } = fieldsIn(body, birth ?? NO_BIRTH)
  if (!birth || unknown.length > 0) session.wants_birth = true
  const lack = birth ? `the birth of ${address.name} does not define` : `no birth of ${address.name} was known when this came, to define`
  if (unknown.length > 0) problems.add(`${lack} ${quoted(unknown.slice(0, MAX_PROBLEMS))}`)
  for (const binding of own) addMetrics(turn, binding, birth ?? NO_BIRTH, fields)
}

function takeDeath({ address, body, family, own, session, tracker, message, decoded }: Turn): void {
  if (!tracker || (isNode(address) && isStaleDeath(session, body))) return
  tracker.end(address, message.received_at)
  const notice = { device: address.name, ts: message.received_at, reason: `${address.name} is offline` }
  for (const binding of isNode(address) ? family : own)
    decoded.offline.push({ ...notice, asset: binding.asset, sensors: sensorsOf(binding) })
}

const TAKE = { BIRTH: takeBirth, DATA: takeData, DEATH: takeDeath }

/** A node's birth starts the count, and its death, which the broker sends, is outside it. */
function checkSequence({ address, body, session, problems }: Turn): void {
  if (isNode(address) && address.type !== 'DATA') return
  const unseen = session.seq === undefined && body.seq !== undefined
  const gap = advance(session, body)
  if (gap) problems.add(gap)
  if (gap || unseen) session.wants_birth = true
}

function follow(turn: Turn, tracker: Tracker): void {
  const { address, session, message, decoded } = turn
  checkSequence(turn)
  TAKE[address.type](turn)
  const gone = isNode(address) && address.type === 'DEATH'
  if (!gone && takeRequest(session, message.received_at))
    decoded.replies.push({ topic: address.commands, payload: rebirthRequest(message.received_at) })
  tracker.keep(address.node, session)
}

/** Sparkplug B, as an application that consumes a node's data and commands nothing but a rebirth. */
export const sparkplug: Format = (message, yard) => {
  const { topic, payload } = message
  const family = yard.bindingsFor(topic)
  if (isCommandOrState(topic)) return family.some(({ format }) => format !== 'sparkplug') ? undefined : nothingDecoded()
  const address = addressOf(topic)
  if (!address) return undefined
  const decoded = nothingDecoded()
  // An empty message is how a retained one is wiped.
  if (payload.length === 0) return decoded
  const own = family.filter((binding) => binding.topic === address.source)
  // Data that nobody has bound is kept unread, to be replayed. Once kept, it waits for a binding of its own, not a sibling's.
  if (address.type === 'DATA' && (yard.sparkplug?.tracker ? family : own).length === 0) return undefined

  const tracker = message.retained ? undefined : yard.sparkplug?.tracker
  const session = tracker?.session(address.node) ?? {}
  const turn: Turn = { decoded, problems: new Set(), message, yard, address, body: readBody(payload), family, own, session, tracker }
  if (tracker && family.length > 0) follow(turn, tracker)
  else TAKE[address.type](turn)

  // The birth of what is not bound goes to the rejects, where people look for something to bind.
  if (address.type === 'BIRTH' && (isNode(address) ? family : own).length === 0)
    decoded.rejects.push({ topic, payload, reason: `unknown topic: bind ${address.source} to a sensor` })
  if (turn.problems.size > 0) decoded.rejects.push({ topic, payload, reason: [...turn.problems].slice(0, MAX_PROBLEMS).join('; ') })
  return decoded
}
