import { SPARKPLUG_ROOT } from '../devices/directory.ts'

const TOPIC = /^spBv1\.0\/([^/]+)\/([ND])(BIRTH|DATA|DEATH)\/([^/]+)(?:\/([^/]+))?$/
const NOT_FOR_US = /^(?:spBv1\.0\/(?:STATE\/[^/]+$|[^/]+\/[ND]CMD\/)|STATE\/[^/]+$)/
const MAX_TOPIC_LENGTH = 600

/** What a message is, and from whom. `source` and `node` are spelt as a binding's topic is. */
export interface Address {
  type: 'BIRTH' | 'DATA' | 'DEATH'
  source: string
  node: string
  /** As people call the node or device. */
  name: string
  commands: string
}

export function addressOf(topic: string): Address | undefined {
  const [, group, level, type, edge, device] = (topic.length <= MAX_TOPIC_LENGTH && TOPIC.exec(topic)) || []
  if (!type || (level === 'D') !== (device !== undefined)) return undefined
  const node = `${SPARKPLUG_ROOT}${group}/+/${edge}`
  const tail = device ? `/${device}` : ''
  return { type: type as Address['type'], node, source: node + tail, name: edge + tail, commands: `${SPARKPLUG_ROOT}${group}/NCMD/${edge}` }
}

/** The topics of one node or device: its birth's, then its data's and its death's. Any other topic stands alone. */
export function topicsWith(topic: string): string[] {
  if (!addressOf(topic)) return [topic]
  const levels = topic.split('/')
  return ['BIRTH', 'DATA', 'DEATH'].map((type) => levels.with(2, `${levels[2]?.[0]}${type}`).join('/'))
}

/** Commands, our own among them, and what host applications say of themselves. Before version 3, STATE had no namespace. */
export const isCommandOrState = (topic: string): boolean => NOT_FOR_US.test(topic)
