import type { CookieOptions, Request } from 'express'
import { z } from 'zod'
import { EVERYONE, ROLES } from '../../auth/roles.ts'
import { sessionLengthMs } from '../../auth/sessions.ts'
import { SESSION_COOKIE, sessionSecret, userOfToken } from '../credentials.ts'
import { defineRoute } from '../route.ts'

const User = z.object({ name: z.string(), role: z.enum(ROLES) })

/** A Secure cookie would never come back over plain HTTP, so it is asked for only when the page came by HTTPS. */
function cookieOptions({ headers }: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', path: '/', secure: headers.origin?.startsWith('https:') ?? false }
}

export const sessionRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/session',
    summary: 'Who is signed in',
    roles: EVERYONE,
    response: User,
    handler: ({ user: { name, role } }) => ({ name, role }),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/session',
    summary: 'Sign in with a token, and get the cookie',
    roles: 'public',
    body: z.strictObject({ token: z.string() }),
    response: User,
    handler(call) {
      const { sessions, request, response } = call
      const user = userOfToken(call, call.body.token)
      const replaced = sessionSecret(request.headers)
      if (replaced) sessions.close(replaced)
      response.cookie(SESSION_COOKIE, sessions.open(user), { ...cookieOptions(request), maxAge: sessionLengthMs(user) })
      return { name: user.name, role: user.role }
    },
  }),
  defineRoute({
    method: 'delete',
    path: '/api/v1/session',
    summary: 'Sign out',
    roles: EVERYONE,
    handler({ sessions, request, response }): undefined {
      const secret = sessionSecret(request.headers)
      if (secret) sessions.close(secret)
      response.clearCookie(SESSION_COOKIE, cookieOptions(request))
    },
  }),
]
