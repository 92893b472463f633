import { SECOND_MS } from '../../rules/time.ts'
import type { Session } from './memory.ts'
import type { Body } from './payload.ts'

const SEQ_COUNT = 256
const REBIRTH_EVERY_MS = 10 * SECOND_MS

export function bdSeqOf({ metrics }: Body): string | undefined {
  const metric = metrics.find(({ name }) => name === 'bdSeq')
  return (metric?.longValue ?? metric?.intValue)?.toString()
}

/** A broker may deliver an old connection's will after the birth of the next. */
export function isStaleDeath({ bd_seq }: Session, body: Body): boolean {
  return bd_seq !== undefined && (bdSeqOf(body) ?? bd_seq) !== bd_seq
}

/** Moves a session on by one message, and describes the gap before it if there is one. */
export function advance(session: Session, { seq, ts }: Body): string | undefined {
  if (seq === undefined) return undefined
  const last = session.seq
  const expected = last === undefined ? seq : (last + 1) % SEQ_COUNT
  const inTurn = seq % SEQ_COUNT === expected || last === undefined
  const repeated = seq === last || (ts !== undefined && session.ts !== undefined && ts < session.ts && isJustBehind(seq, expected))
  if (!inTurn && repeated) return undefined
  Object.assign(session, { seq, ts })
  if (inTurn) return undefined
  return `messages were lost: seq ${seq} came where ${expected} was due. This one was read all the same`
}

const isJustBehind = (seq: number, expected: number): boolean => (expected - seq + SEQ_COUNT) % SEQ_COUNT <= SEQ_COUNT / 2

/** Whether to ask for a birth now. A need that comes too soon after the last request waits for a later message. */
export function takeRequest(session: Session, now: number): boolean {
  if (!session.wants_birth || Math.abs(now - (session.asked_at ?? 0)) < REBIRTH_EVERY_MS) return false
  session.asked_at = now
  return true
}
