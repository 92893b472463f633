import { STATUS_CODES } from 'node:http'
import type { ErrorRequestHandler } from 'express'
import type { Logger } from 'pino'
import { type Problem, Refusal } from '../../rules/schemas/problems.ts'
import { TooBusy } from '../auth/passwords.ts'
import { isStorageFailure } from '../store/database.ts'
import type { ProblemDocument } from './wire.ts'

/** A refusal that only HTTP has a word for. Whatever the domain turns down is a `Refusal`. */
export class HttpError extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** Passes on what was found, or answers 404. */
export function found<T>(thing: T | undefined, what: string, id: string): T {
  if (thing === undefined) throw new Refusal('not_found', `There is no ${what} "${id}"`)
  return thing
}

const STATUS_OF = { invalid: 422, not_found: 404, conflict: 409 } as const

function problem(status: number, detail: string, errors: Problem[] = []): ProblemDocument {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, ...(errors.length > 0 && { errors }) }
}

/** Express and its middleware mark the sender's faults with a status. */
const isSendersFault = (error: unknown): error is Error & { status: number } =>
  error instanceof Error && 'status' in error && typeof error.status === 'number' && error.status >= 400 && error.status < 500

function problemOf(error: unknown): ProblemDocument {
  if (error instanceof Refusal) return problem(STATUS_OF[error.kind], error.message, error.problems)
  if (error instanceof TooBusy) return problem(429, error.message)
  if (error instanceof URIError) return problem(400, 'The address is not properly URL-encoded. A % in an id is written %25')
  if (error instanceof HttpError || isSendersFault(error)) return problem(error.status, error.message)
  if (isStorageFailure(error)) return problem(503, `The data folder cannot be used: ${error.message}`)
  return problem(500, 'The service failed. Its log has the cause')
}

export function answerProblems(log: Logger): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const document = problemOf(error)
    const abandoned = error?.code === 'ERR_STREAM_PREMATURE_CLOSE'
    if (document.status >= 500 && !(error instanceof HttpError) && !abandoned) {
      log.error({ err: error, method: request.method, path: request.path }, 'A request failed')
    }
    // Half a download must not pass for a whole one.
    if (response.headersSent || response.destroyed) return void response.destroy()
    if (document.status === 401) response.set('WWW-Authenticate', 'Bearer')
    response.removeHeader('Content-Disposition')
    response.status(document.status).type('application/problem+json').json(document)
  }
}
