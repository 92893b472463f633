import type { Binding } from '../rules/schemas/binding.ts'
import { parseTopic } from './topics.ts'

/** The holder of a device token. */
export interface Device {
  id: string
  name: string
  /** The only assets that it may speak for. Undefined means all. */
  assets?: string[]
}

export type BindingsFor = (topic: string) => Binding[]

const covers = ({ assets }: Device, asset: string | undefined): boolean => !assets || (asset !== undefined && assets.includes(asset))

const owns = (device: Device, { token, asset }: Binding): boolean => (token ? token === device.name : covers(device, asset))

const onlyItsAssets = ({ name, assets }: Device): string => `the token "${name}" may publish only for ${assets?.join(', ')}`

/** Why a device may not publish on a topic, if it may not. An unbound topic feeds nothing, and is how a new device makes itself known. */
export function publishBan(device: Device, topicName: string, bindingsFor: BindingsFor): string | undefined {
  const topic = parseTopic(topicName)
  if (topic?.channel === 'status') return `only the service publishes on status topics, and this came from the token "${device.name}"`
  if (topic) return covers(device, topic.asset) ? undefined : onlyItsAssets(device)
  const foreign = bindingsFor(topicName).find((binding) => !owns(device, binding))
  if (!foreign) return undefined
  return foreign.token
    ? `binding ${foreign.id} takes only the token "${foreign.token}", and this came from the token "${device.name}"`
    : onlyItsAssets(device)
}

/** A device may follow status topics by name or with + for the asset. The same test picks what such a wildcard delivers. */
function followsStatus(device: Device, site: string, filter: string): boolean {
  const topic = parseTopic(filter)
  return topic?.channel === 'status' && [site, '+'].includes(topic.site) && (topic.asset === '+' || covers(device, topic.asset))
}

/** Firmware subscribes to its command topics, and some hangs up if it is refused. A subscription alone delivers nothing. */
export const maySubscribe = (device: Device, site: string, filter: string): boolean =>
  !/^(?:hullwatch(?:\/|$)|[+#$])/.test(filter) || followsStatus(device, site, filter)

/** Only the service's own messages are ever passed on: an asset's status, and a command to a Sparkplug node. */
export function mayReceive(device: Device, site: string, topic: string, bindingsFor: BindingsFor): boolean {
  if (!/^spBv1\.0\/[^/]+\/NCMD\//.test(topic)) return followsStatus(device, site, topic)
  const bindings = bindingsFor(topic)
  return bindings.length > 0 ? bindings.every((binding) => owns(device, binding)) : !device.assets
}
