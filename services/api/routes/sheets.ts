import type { Route } from '../route.ts'

export const sheetRoutes: Route[] = []
