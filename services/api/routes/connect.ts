import type { Route } from '../route.ts'

export const connectRoutes: Route[] = []
