import { parseTopic } from './topics.ts'

/** The holder of a device token. */
export interface Device {
  id: string
  name: string
  /** The only assets that it may speak for. Undefined means all. */
  assets?: string[]
}

const covers = ({ assets }: Device, asset: string | undefined): boolean => !assets || (asset !== undefined && assets.includes(asset))

/** Why a device may not publish on a topic, if it may not. */
export function publishBan(device: Device, topicName: string): string | undefined {
  const topic = parseTopic(topicName)
  if (topic?.channel === 'status') return `only the service publishes on status topics, and this came from the token "${device.name}"`
  return covers(device, topic?.asset) ? undefined : `the token "${device.name}" may publish only for ${device.assets?.join(', ')}`
}

/** A device may follow status topics only, by name or with + for the asset. The same test picks what such a wildcard delivers. */
export function mayFollow(device: Device, site: string, filter: string): boolean {
  const topic = parseTopic(filter)
  return topic?.channel === 'status' && [site, '+'].includes(topic.site) && (topic.asset === '+' || covers(device, topic.asset))
}
