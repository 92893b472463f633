import type { Route } from '../route.ts'

export const welderRoutes: Route[] = []
