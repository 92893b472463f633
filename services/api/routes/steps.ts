import type { Route } from '../route.ts'

export const stepRoutes: Route[] = []
