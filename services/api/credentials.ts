import type { IncomingHttpHeaders } from 'node:http'
import { parse } from 'cookie'
import type { Principal } from '../auth/principal.ts'
import type { Context } from './context.ts'
import { HttpError } from './problem.ts'

export const sessionSecret = ({ sessions }: Context, headers: IncomingHttpHeaders): string | undefined =>
  parse(headers.cookie ?? '')[sessions.cookieName]

export function userOfToken({ tokens }: Context, token: string): Principal {
  const user = tokens.verify(token)
  if (!user) throw new HttpError(401, 'This token is not known, or has been revoked')
  if (user.role === 'device') throw new HttpError(403, 'A device token only publishes over MQTT. Use a token of another role')
  return user
}

/** A token, where one is given, decides alone: a wrong one never falls back to the cookie. */
export function identify(context: Context, headers: IncomingHttpHeaders, token = bearerToken(headers)): Principal {
  if (token !== undefined) return userOfToken(context, token)
  const secret = sessionSecret(context, headers)
  if (!secret) throw new HttpError(401, 'Sign in, or send a token as "Authorization: Bearer TOKEN"')
  const user = context.sessions.verify(secret)
  if (!user) throw new HttpError(401, 'This session has ended. Sign in again')
  return user
}

/** Other schemes are left alone: a proxy in front may ask for a Basic password of its own. */
export function bearerToken(headers: IncomingHttpHeaders): string | undefined {
  return /^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1]
}

/**
 * A browser sends the cookie for any page on the same host, whatever its port, so SameSite is not enough.
 * It names that page in Origin on every write and WebSocket; a request with none is not from another page.
 */
export function refuseOtherOrigins(headers: IncomingHttpHeaders): void {
  const { origin } = headers
  if (origin === undefined) return
  const ours = [headers.host, ...String(headers['x-forwarded-host'] ?? '').split(',')].map((host) => host?.trim().toLowerCase())
  if (URL.canParse(origin) && new URL(origin).host && ours.includes(new URL(origin).host)) return
  throw new HttpError(403, `A page from ${origin} cannot use this session. Behind a proxy, pass on Host or X-Forwarded-Host`)
}
