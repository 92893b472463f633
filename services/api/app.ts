import { existsSync } from 'node:fs'
import { join } from 'node:path'
import express, { type Express, Router } from 'express'
import helmet from 'helmet'
import type { Context } from './context.ts'
import { answerProblems, HttpError } from './problem.ts'
import type { Route } from './route.ts'
import { routerOf } from './router.ts'

/** Most yards reach the service by plain HTTP on their own network, where helmet's HTTPS-only headers would blank the page or fill its console. */
const securityHeaders = helmet({
  contentSecurityPolicy: {
    directives: { upgradeInsecureRequests: null, fontSrc: ["'self'", 'data:'], styleSrc: ["'self'", "'unsafe-inline'"] },
  },
  strictTransportSecurity: false,
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
  referrerPolicy: { policy: 'same-origin' },
})

/** The bundle holds no yard data, and it is the sign-in page, so it needs no credential. */
function dashboard(folder: string): Router {
  const router = Router()
  router.use(express.static(folder, { index: false, redirect: false }))
  router.use((request, response) => {
    // A page's address may hold any id, dots too, so it is told from a missing file by what the browser asks for.
    const wantsPage = request.path === '/' || request.headers.accept?.includes('text/html')
    if (!wantsPage || !['GET', 'HEAD'].includes(request.method)) throw new HttpError(404, `There is nothing at ${request.path}`)
    if (!existsSync(join(folder, 'index.html'))) throw new HttpError(503, 'The dashboard has not been built. Run: npm run build')
    response.set('Cache-Control', 'no-cache').sendFile('index.html', { root: folder })
  })
  return router
}

export function createApp(context: Context, routes: Route[], dashboardFolder: string, proxies: string[]): Express {
  return express()
    .set('etag', false)
    .set('trust proxy', proxies)
    .use(securityHeaders, routerOf(context, routes), dashboard(dashboardFolder), answerProblems(context.core.log))
}
