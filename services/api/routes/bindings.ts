import type { Route } from '../route.ts'

export const bindingRoutes: Route[] = []
