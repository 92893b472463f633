import type { Route } from '../route.ts'

export const dossierRoutes: Route[] = []
