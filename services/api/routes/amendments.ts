import type { Route } from '../route.ts'

export const amendmentRoutes: Route[] = []
