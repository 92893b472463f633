import type { Route } from '../route.ts'
import { entryRoutes } from './jobs/entries.ts'
import { queueRoutes } from './jobs/queue.ts'

export const jobRoutes: Route[] = [...queueRoutes, ...entryRoutes]
