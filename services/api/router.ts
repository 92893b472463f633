import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { type Request, type Response, Router } from 'express'
import { parseOrRefuse, withoutNulls } from '../../rules/schemas/problems.ts'
import type { Principal } from '../auth/principal.ts'
import { readJson, readUpload } from './body.ts'
import type { Context } from './context.ts'
import { bearerToken, identify, refuseOtherOrigins } from './credentials.ts'
import { HttpError } from './problem.ts'
import { type Download, type Route, successStatus } from './route.ts'

function authorise(context: Context, route: Route, { headers }: Request): Principal | undefined {
  if (route.method !== 'get' && (route.roles === 'public' || bearerToken(headers) === undefined)) refuseOtherOrigins(headers)
  if (route.roles === 'public') return undefined
  const user = identify(context, headers)
  if (!route.roles.includes(user.role))
    throw new HttpError(403, `The ${user.role} role cannot do this. It needs ${route.roles.join(' or ')}`)
  return user
}

/** A form's empty field, as in `?asset=`, means the same as one left out. */
const filledIn = (query: object): object => Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''))

async function bodyOf(route: Route, request: Request, response: Response): Promise<unknown> {
  if (!route.body) return undefined
  const json = await readJson(request, response)
  if (json === undefined && !route.body.safeParse(undefined).success) throw new HttpError(400, 'This needs a JSON body, and it is empty')
  return route.checksOwnBody ? json : parseOrRefuse(route.body, withoutNulls(json ?? undefined))
}

async function sendDownload(response: Response, produces: string, { content, filename, type = produces }: Download): Promise<void> {
  // Express would take whatever precedes a slash for a folder, and drop it.
  if (filename) response.attachment(filename.replace(/[/\\]/g, '-'))
  response.type(type)
  if (content instanceof Readable) await pipeline(content, response)
  else response.send(content)
}

/** The caller is checked before a byte of the body is read. */
async function serve(context: Context, route: Route, request: Request, response: Response): Promise<void> {
  response.set('Cache-Control', 'no-store')
  const user = authorise(context, route, request)
  const params = route.params && parseOrRefuse(route.params, request.params)
  const query = route.query && parseOrRefuse(route.query, filledIn(request.query))
  const body = await bodyOf(route, request, response)
  const upload = route.accepts ? await readUpload(request, response) : Buffer.alloc(0)
  const answer = await route.handler({ ...context, params, query, body, upload, user, request, response })
  response.status(successStatus(route))
  if (route.produces) await sendDownload(response, route.produces, answer as Download)
  else if (route.response) response.json(answer)
  else response.end()
}

export function routerOf(context: Context, routes: Route[]): Router {
  const router = Router()
  for (const route of routes) router[route.method](route.path, (request, response) => serve(context, route, request, response))
  for (const path of new Set(routes.map((route) => route.path))) {
    const allowed = routes.flatMap((route) => (route.path === path ? [route.method.toUpperCase()] : [])).join(', ')
    router.all(path, (request, response) => {
      identify(context, request.headers)
      response.set('Allow', allowed)
      throw new HttpError(405, `${path} takes ${allowed}, not ${request.method}`)
    })
  }
  router.use('/api', (request) => {
    identify(context, request.headers)
    throw new HttpError(404, `There is no route /api${request.path}. /api/v1/openapi.json lists them; a / in an id is written %2F`)
  })
  return router
}
