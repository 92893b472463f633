import type { Route } from '../route.ts'

export const vesselRoutes: Route[] = []
