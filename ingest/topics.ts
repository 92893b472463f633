const ROOT = 'hullwatch'

export interface Topic {
  site: string
  asset: string
  channel: string
}

export const topicOf = (site: string, asset: string, channel: 'readings' | 'events' | 'status'): string =>
  `${ROOT}/${site}/${asset}/${channel}`

/** The filter for everything in a site, misspelt channels included, so that those reach the rejects. */
export const siteFilter = (site: string): string => `${ROOT}/${site}/#`

const MAX_REMEMBERED = 10_000
const MAX_REMEMBERED_LENGTH = 300
/** The same few topics come again and again. Giving back the same strings also spares hashing them at every look-up. */
const remembered = new Map<string, Readonly<Topic>>()

export function parseTopic(name: string): Readonly<Topic> | undefined {
  const known = remembered.get(name)
  if (known) return known
  const [root, site, asset, channel, more] = name.split('/', 5)
  if (root !== ROOT || !site || !asset || !channel || more !== undefined) return undefined
  const topic = { site, asset, channel }
  if (remembered.size === MAX_REMEMBERED) remembered.clear()
  if (name.length <= MAX_REMEMBERED_LENGTH) remembered.set(name, topic)
  return topic
}

export const isStatusTopic = (topic: string): boolean => topic.endsWith('/status') && parseTopic(topic) !== undefined
