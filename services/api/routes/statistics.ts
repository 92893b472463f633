import type { Route } from '../route.ts'

export const statisticsRoutes: Route[] = []
