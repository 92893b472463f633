import type { CookieOptions, Request, Response } from 'express'
import { z } from 'zod'
import { Id } from '../../../rules/schemas/common.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import { NewPassword, TooBusy, TypedPassword } from '../../auth/passwords.ts'
import type { Principal } from '../../auth/principal.ts'
import { EVERYONE, ROLES } from '../../auth/roles.ts'
import { sessionLengthMs } from '../../auth/sessions.ts'
import { NewUser } from '../../auth/users.ts'
import type { Context } from '../context.ts'
import { identify, sessionSecret, userOfToken } from '../credentials.ts'
import { HttpError } from '../problem.ts'
import { defineRoute } from '../route.ts'

type Call = Context & { request: Request; response: Response }

const User = z.object({ name: z.string(), role: z.enum(ROLES), has_password: z.boolean().optional() })
const Credentials = z
  .strictObject({ token: z.string().optional(), name: Id.optional(), password: TypedPassword.optional() })
  .refine(
    ({ token, name, password }) => (token === undefined ? name && password !== undefined : !name && password === undefined),
    'Give either a name and a password, or a token',
  )

const shown = ({ name, role, kind }: Principal) => ({ name, role, ...(kind === 'user' && { has_password: true }) })

/** A Secure cookie would never come back over plain HTTP, so it is asked for only where pages come by HTTPS. */
function cookieOptions({ request, https }: Call): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', path: '/', secure: https || (request.headers.origin?.startsWith('https:') ?? false) }
}

function closeSession(call: Call): void {
  const secret = sessionSecret(call, call.request.headers)
  if (secret) call.sessions.close(secret)
}

function openSession(call: Call, user: Principal): z.infer<typeof User> {
  closeSession(call)
  call.response.cookie(call.sessions.cookieName, call.sessions.open(user), { ...cookieOptions(call), maxAge: sessionLengthMs(user) })
  return shown(user)
}

/** Runs a check of a secret under the rate limit. It counts as a failure if it throws. */
async function limited<T>({ attempts, users, request, response, core }: Call, check: () => T | Promise<T>, name?: string): Promise<T> {
  const source = { address: request.ip ?? '', name: name && users.guessKey(name) }
  const waitMs = attempts.waitMs(source)
  if (waitMs > 0) {
    response.set('Retry-After', String(Math.ceil(waitMs / SECOND_MS)))
    throw new HttpError(429, `Too many failed attempts. Try again in ${Math.ceil(waitMs / MINUTE_MS)} min`)
  }
  const refund = attempts.charge(source)
  try {
    const result = await check()
    refund()
    return result
  } catch (error) {
    if (error instanceof TooBusy) refund()
    // The name is left out, as people type their password there by mistake.
    else core.log.warn({ address: source.address }, 'A sign-in failed')
    throw error
  }
}

function userOfPassword(call: Call, name: string, password: string, refusal: Error): Promise<Principal> {
  return limited(call, async () => (await call.users.verify(name, password)) ?? Promise.reject(refusal), name)
}

export const sessionRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/session',
    summary: 'Who is signed in',
    roles: EVERYONE,
    response: User,
    handler: ({ user }) => shown(user),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/session',
    summary: 'Sign in with a name and a password, or with a token, and get the cookie',
    roles: 'public',
    body: Credentials,
    response: User,
    async handler(call) {
      const { token, name = '', password = '' } = call.body
      if (token !== undefined) return openSession(call, await limited(call, () => userOfToken(call, token)))
      return openSession(call, await userOfPassword(call, name, password, new HttpError(401, 'The name or the password is wrong')))
    },
  }),
  defineRoute({
    method: 'delete',
    path: '/api/v1/session',
    summary: 'Sign out',
    roles: EVERYONE,
    handler(call): undefined {
      closeSession(call)
      call.response.clearCookie(call.sessions.cookieName, cookieOptions(call))
    },
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/session/password',
    summary: "Change one's own password, which signs out every other browser",
    roles: EVERYONE,
    body: z.strictObject({ current_password: TypedPassword, password: NewPassword }),
    async handler(call): Promise<undefined> {
      const { user, users, body, request } = call
      if (user.kind !== 'user') throw new Refusal('conflict', 'You are signed in with a token, which has no password')
      const wrong = new Refusal('invalid', [{ path: 'current_password', message: 'is wrong' }])
      await userOfPassword(call, user.name, body.current_password, wrong)
      openSession(call, await users.change(user.id, { password: body.password }, user.name, () => identify(call, request.headers)))
    },
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/setup',
    summary: 'Create the first administrator with the code printed at start, and sign in',
    roles: 'public',
    status: 201,
    body: NewUser.omit({ role: true }).extend({ code: z.string() }),
    response: User,
    async handler(call) {
      const { setup, body } = call
      await limited(call, () => {
        if (!setup.accepts(body.code)) throw new HttpError(403, 'This link has been used, or the service has printed a newer one since')
      })
      return openSession(call, await setup.createAdmin(body.name, body.password))
    },
  }),
]
