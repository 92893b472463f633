// Who may do what is written out here a second time, and never read from the routes, so that a wrong role on a route fails.
import { beforeAll, expect, test } from 'vitest'
import { ROUTES } from '../../../services/api/routes/index.ts'
import { Sessions } from '../../../services/auth/sessions.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { YARD } from '../../support/yard.ts'

const PEOPLE = ['admin', 'supervisor', 'qa', 'auditor', 'viewer'] as const
const OPEN = ['get /healthz', 'get /readyz', 'post /session', 'post /setup']

/** The first line that matches a route gives the roles that must get in, then those that may. All others must not. */
const POLICY: [RegExp, string, string?][] = [
  [/^\w+ \/session/, 'admin supervisor qa auditor viewer'],
  [/^get \/(users|tokens)/, 'admin auditor'],
  [/^get \/(alarms|series|assets|metrics|runs|runs\/:id|zones\/:id\/status)$/, 'admin supervisor qa auditor viewer'],
  [/^get \/(rejects|welders)/, 'admin supervisor qa auditor'],
  [/^get \/notifications/, 'admin auditor', 'supervisor qa'],
  [/^get /, 'admin qa auditor', 'supervisor viewer'],
  [/ \/(users|tokens|notifications)/, 'admin'],
  [/release|disposition|concession|inspection|approve|calibration|particulars|quarantine|lots\/imports|thickness-imports/, 'admin qa'],
  [/ \/(apply|recipes|welders|moulds|stores|production-lots|lots\/:id$)/, 'admin qa'],
  [/ \/(alarms|out-of-service|jobs|assets\/:id\/events)/, 'admin supervisor'],
  [/manual-readings|prestart/, 'admin supervisor', 'qa'],
  [/./, 'admin', 'supervisor qa'],
]

const routes = ROUTES.map(({ method, path }) => ({ method, path, name: `${method} ${path.replace('/api/v1', '')}` }))

let service: TestService
let cookieFor: (role: string) => string
beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
  for (const role of PEOPLE) await service.users.create({ name: `${role} user`, role, password: 'a long enough password' }, 'test')
  const sessions = new Sessions(service.core.db, service.tokens, service.users)
  const open = (role) => `${sessions.cookieName}=${sessions.open(service.users.named(`${role} user`))}`
  const kept = Object.fromEntries(PEOPLE.map((role) => [role, open(role)]))
  cookieFor = (role) => {
    if (!sessions.verify(kept[role].split('=')[1])) kept[role] = open(role)
    return kept[role]
  }
})

async function outcome({ method, path }, headers = {}) {
  const response = await fetch(service.url + path.replace(/:\w+/g, '1'), { method: method.toUpperCase(), headers })
  await response.arrayBuffer()
  return { 401: 'unknown', 403: 'refused', 500: 'failed' }[response.status] ?? 'in'
}
const bearer = (token: string) => ({ authorization: `Bearer ${token}` })

test.each(OPEN)('%s needs no credential', async (open) => {
  expect(await outcome(routes.find(({ name }) => name === open))).toBe('in')
})

test.each(routes.filter(({ name }) => !OPEN.includes(name)))('$name', async (route) => {
  expect(await outcome(route)).toBe('unknown')
  expect(await outcome(route, bearer('hw_wrong'))).toBe('unknown')
  expect(await outcome(route, { cookie: `${cookieFor('admin')}0` })).toBe('unknown')
  expect(await outcome(route, bearer(service.token.device))).toBe('refused')
  if (route.method !== 'get') expect(await outcome(route, { cookie: cookieFor('admin'), origin: 'http://127.0.0.1:1' })).toBe('refused')

  const [, must, may = ''] = POLICY.find(([pattern]) => pattern.test(route.name))
  for (const role of PEOPLE) {
    const allowed = must.includes(role) ? ['in'] : may.includes(role) ? ['in', 'refused'] : ['refused']
    const byToken = await outcome(route, bearer(service.token[role]))
    expect(allowed, `${role} by token`).toContain(byToken)
    expect(await outcome(route, { cookie: cookieFor(role), origin: service.url }), `${role} by cookie`).toBe(byToken)
  }
})
