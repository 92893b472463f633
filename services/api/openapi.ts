import { z } from 'zod'
import { SESSION_COOKIE } from '../auth/sessions.ts'
import { VERSION } from '../package.ts'
import { type Route, successStatus } from './route.ts'
import { ProblemDocument } from './schemas.ts'

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' })
  return rest
}

function parameters(place: 'path' | 'query', schema: z.ZodObject | undefined): object[] {
  return Object.entries<z.ZodType>(schema?.shape ?? {}).map(([name, field]) => ({
    name,
    in: place,
    required: !field.safeParse(undefined).success,
    description: field.description,
    schema: jsonSchema(field, 'input'),
  }))
}

function requestBody({ body, accepts }: Route): object | undefined {
  if (accepts) return { required: true, content: Object.fromEntries(accepts.map((type) => [type, {}])) }
  return body && { required: !body.safeParse(undefined).success, content: { 'application/json': { schema: jsonSchema(body, 'input') } } }
}

function successContent({ response, produces, alsoProduces = [] }: Route): object | undefined {
  if (produces) return Object.fromEntries([produces, ...alsoProduces].map((type) => [type, {}]))
  return response && { 'application/json': { schema: jsonSchema(response, 'output') } }
}

function operation(route: Route): object {
  return {
    summary: route.summary,
    ...(route.roles === 'public' ? { security: [] } : { description: `Roles: ${route.roles.join(', ')}.` }),
    parameters: [...parameters('path', route.params), ...parameters('query', route.query)],
    requestBody: requestBody(route),
    responses: {
      [successStatus(route)]: { description: 'Success', content: successContent(route) },
      default: { $ref: '#/components/responses/Problem' },
    },
  }
}

export function openApiDocument(routes: Route[]): Record<string, unknown> {
  const paths: Record<string, Record<string, object>> = {}
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}')
    paths[path] = { ...paths[path], [route.method]: operation(route) }
  }
  const problem = { 'application/problem+json': { schema: jsonSchema(ProblemDocument, 'output') } }
  return {
    openapi: '3.1.0',
    info: { title: 'Hullwatch', version: VERSION },
    security: [{ token: [] }, { session: [] }],
    paths,
    components: {
      responses: { Problem: { description: 'An RFC 9457 problem document', content: problem } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        session: {
          type: 'apiKey',
          in: 'cookie',
          name: `${SESSION_COOKIE}_ID`,
          description: 'Set by signing in. ID differs between installations',
        },
      },
    },
  }
}
