import { z } from 'zod'
import { ADMIN, ROLES, type Role, STAFF, USER_ROLES } from '../../auth/roles.ts'
import { NewToken } from '../../auth/tokens.ts'
import { NewUser, UserChange } from '../../auth/users.ts'
import { identify } from '../credentials.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { listOf, whole } from '../schemas.ts'

/** An auditor must be able to see who stands behind a name in the record. */
const READERS: readonly Role[] = ['admin', 'auditor']

const ById = z.object({ id: z.string() })
const holder = { id: z.string(), name: z.string(), created_at: z.string() }
const Account = z.object({ ...holder, role: z.enum(USER_ROLES), disabled: z.boolean() })
const Token = z.object({ ...holder, role: z.enum(ROLES), assets: z.array(z.string()).optional() })
const Connection = z.object({
  site: z.string(),
  mqtt: z.object({ embedded: z.boolean(), port: z.number(), tls: z.boolean(), url: z.string() }),
})

export const accessRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/users',
    summary: 'Users, disabled ones too',
    roles: READERS,
    response: listOf(Account),
    handler: ({ users }) => whole(users.list()),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/users',
    summary: 'Add a user',
    roles: ADMIN,
    status: 201,
    body: NewUser,
    response: Account,
    handler: (call) => call.users.create(call.body, call.user.name, () => identify(call, call.request.headers)),
  }),
  defineRoute({
    method: 'patch',
    path: '/api/v1/users/:id',
    summary: "Change a user's role or password, or disable or enable them. It signs them out",
    roles: ADMIN,
    params: ById,
    body: UserChange,
    response: Account,
    handler: (call) => call.users.change(call.params.id, call.body, call.user.name, () => identify(call, call.request.headers)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/tokens',
    summary: 'The tokens in use, without their secrets',
    roles: READERS,
    response: listOf(Token),
    handler: ({ tokens }) => whole(tokens.list()),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/tokens',
    summary: 'Make a token. It cannot be shown again',
    roles: ADMIN,
    status: 201,
    body: NewToken,
    response: Token.extend({ token: z.string() }),
    handler({ tokens, body, user }) {
      const token = tokens.create(body, user.name)
      return { ...found(tokens.verify(token), 'token', body.name), token }
    },
  }),
  defineRoute({
    method: 'delete',
    path: '/api/v1/tokens/:id',
    summary: 'Revoke a token, and cut off whatever uses it',
    roles: ADMIN,
    params: ById,
    handler: ({ tokens, params, user }) => void tokens.revoke(params.id, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/connection',
    summary: 'Where devices publish',
    roles: STAFF,
    response: Connection,
    handler: ({ core, broker, request }) => ({ site: core.site, mqtt: broker(request.hostname) }),
  }),
]
