import { z } from 'zod'
import { ChannelInput, Delivery, ShownChannel, TestResult } from '../../notify/schemas.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, listOf, pagingByNumber, whole } from '../schemas.ts'

const CHANNELS = '/api/v1/notifications/channels'
const roles = ['admin'] as const
/** An auditor sees who is told, and what was sent. Secrets are never in an answer. */
const READERS = ['admin', 'auditor'] as const

export const notificationRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: CHANNELS,
    summary: 'The e-mail and webhook channels, without their secrets',
    roles: READERS,
    response: listOf(ShownChannel),
    handler: ({ notifier }) => whole(notifier.channels()),
  }),
  defineRoute({
    method: 'post',
    path: CHANNELS,
    summary: 'Add a channel. It is told of alarms from now on',
    roles,
    status: 201,
    body: ChannelInput,
    response: ShownChannel,
    handler: ({ notifier, body, user }) => notifier.save(body, user.name),
  }),
  defineRoute({
    method: 'put',
    path: `${CHANNELS}/:id`,
    summary: 'Change a channel, and retry its waiting messages at once',
    roles,
    params: ById,
    body: ChannelInput,
    response: ShownChannel,
    handler: ({ notifier, params, body, user }) => notifier.save(body, user.name, params.id),
  }),
  defineRoute({
    method: 'delete',
    path: `${CHANNELS}/:id`,
    summary: 'Remove a channel and cancel its waiting messages',
    roles,
    params: ById,
    handler: ({ notifier, params, user }) => void notifier.remove(params.id, user.name),
  }),
  defineRoute({
    method: 'post',
    path: `${CHANNELS}/:id/test`,
    summary: 'Send a test message to every recipient, and say what came of each',
    roles,
    params: ById,
    response: TestResult,
    handler: ({ notifier, params, user }) => notifier.test(params.id, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/notifications/deliveries',
    summary: 'The delivery log, newest first',
    roles: READERS,
    query: z.strictObject(pagingByNumber),
    response: listOf(Delivery),
    handler: ({ notifier, query }) => notifier.log(query),
  }),
]
