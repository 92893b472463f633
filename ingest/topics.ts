import { remembering } from './remembering.ts'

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

export const parseTopic = remembering((name): Readonly<Topic> | undefined => {
  const [root, site, asset, channel, more] = name.split('/', 5)
  return root === ROOT && site && asset && channel && more === undefined ? { site, asset, channel } : undefined
})

export const isStatusTopic = (topic: string): boolean => topic.endsWith('/status') && parseTopic(topic) !== undefined
