import { z } from 'zod'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { Preview, preview, Trial } from '../../connect/preview.ts'
import { UnboundTopic, unboundTopics } from '../../connect/unbound.ts'
import { defineRoute, type Route } from '../route.ts'
import { listOf, pagingByNumber } from '../schemas.ts'

export const connectRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/unbound-topics',
    summary: 'Topics whose messages wait for a binding or an asset, the one last heard first',
    roles: STAFF,
    query: z.strictObject({ ...pagingByNumber, search: z.string().max(500).optional().describe('Part of the topic') }),
    response: listOf(UnboundTopic),
    handler: ({ core, tokens, query }) => unboundTopics(core, tokens.list(), query),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/bindings/preview',
    summary: "What a binding would make of a topic's last rejected message. Nothing is stored",
    roles: QUALITY,
    body: Trial,
    response: Preview,
    handler: ({ core, tokens, body }) => preview(core, tokens.list(), body),
  }),
]
