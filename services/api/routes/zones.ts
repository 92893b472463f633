import type { Route } from '../route.ts'

export const zoneRoutes: Route[] = []
