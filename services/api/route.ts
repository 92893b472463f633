import type { Readable } from 'node:stream'
import type { Request, Response } from 'express'
import type { z } from 'zod'
import type { Principal } from '../auth/principal.ts'
import type { Role } from '../auth/roles.ts'
import type { Context } from './context.ts'

/** What a route with `produces` returns. */
export interface Download {
  content: string | Buffer | Readable
  /** With a name the browser saves it; any text will do. */
  filename?: string
  /** Where it is one of the route's `alsoProduces`. */
  type?: string
}

type Roles = readonly Role[] | 'public'
type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined
type Awaitable<T> = T | Promise<T>

interface Call<Params, Query, Body, User> extends Context {
  params: Params
  query: Query
  body: Body
  user: User
  /** The file of a route with `accepts`; otherwise empty. */
  upload: Buffer
  request: Request
  response: Response
}

interface Description {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete'
  /** In full, with `:name` for each of `params`. */
  path: string
  summary: string
  /** The status of a success, where it is not 200 (or 204, for a route that answers nothing). */
  status?: 201 | 202
  /** The media types of a route whose body is a file. */
  accepts?: string[]
  /** The media types that a download may have in place of `produces`. */
  alsoProduces?: string[]
}

export interface Route extends Description {
  roles: Roles
  params?: z.ZodObject
  query?: z.ZodObject
  body?: z.ZodType
  /** The handler passes the body, unparsed, to something that checks it; `body` only describes it. */
  checksOwnBody?: boolean
  response?: z.ZodType
  produces?: string
  handler(call: Call<unknown, unknown, unknown, Principal | undefined>): unknown
}

/** One entry of the table, from which come the role check, the validation and the OpenAPI document. */
export function defineRoute<
  Who extends Roles,
  Params extends z.ZodObject | undefined = undefined,
  Query extends z.ZodObject | undefined = undefined,
  Body extends z.ZodType | undefined = undefined,
  Answer extends z.ZodType | undefined = undefined,
  Media extends string | undefined = undefined,
  Unchecked extends boolean = false,
>(
  route: Description & {
    roles: Who
    params?: Params
    query?: Query
    body?: Body
    checksOwnBody?: Unchecked
    response?: Answer
    /** The media type of a route that answers with a `Download`. */
    produces?: Media
    handler(
      call: Call<
        Parsed<Params>,
        Parsed<Query>,
        Unchecked extends true ? unknown : Parsed<Body>,
        Who extends 'public' ? undefined : Principal
      >,
    ): Awaitable<NoInfer<Media extends string ? Download : Parsed<Answer>>>
  },
): Route {
  return route as Route
}

export const successStatus = (route: Route): number => route.status ?? (route.response || route.produces ? 200 : 204)
