import type { Problem } from '../../rules/schemas/problems.ts'
import type { ProblemDocument } from '../../services/api/wire.ts'

/** A request that failed, in the words of the service's problem document. `status` is 0 when nothing answered. */
export class ApiError extends Error {
  readonly status: number
  readonly problems: Problem[]

  constructor(status: number, message: string, problems: Problem[] = []) {
    super(message)
    this.status = status
    this.problems = problems
  }
}

export type Query = Record<string, string | number | boolean | null | undefined>

const TIMEOUT_MS = 30_000

/** Builds a path from users' ids, which may hold any character: path`/runs/${id}/bands`. */
export const path = (parts: TemplateStringsArray, ...ids: (string | number)[]): string => String.raw(parts, ...ids.map(encodeURIComponent))

/** The address of a route, also for download links. Empty parameters are left out. */
export function apiUrl(route: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value == null || value === '' ? [] : [[name, String(value)]]))
  return `/api/v1${route}${given.length ? `?${new URLSearchParams(given)}` : ''}`
}

async function errorOf(response: Response): Promise<ApiError> {
  const problem: Partial<ProblemDocument> | null = await response.json().catch(() => null)
  return new ApiError(response.status, problem?.detail ?? problem?.title ?? `The service answered ${response.status}.`, problem?.errors)
}

function encode(body: unknown): RequestInit {
  if (body instanceof Blob) return { body, headers: { 'content-type': body.type || 'application/octet-stream' } }
  const signal = AbortSignal.timeout(TIMEOUT_MS)
  return body === undefined ? { signal } : { signal, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }
}

async function request<Answer>(method: string, url: string, body?: unknown): Promise<Answer> {
  const response = await fetch(url, { method, ...encode(body) }).catch(() => {
    throw new ApiError(0, 'The service does not answer. Check the network and try again.')
  })
  if (!response.ok) throw await errorOf(response)
  const text = await response.text()
  return text ? JSON.parse(text) : (undefined as Answer)
}

/** Routes are relative to /api/v1. A body is sent as JSON, or as it is if it is a file. */
export const api = {
  get: <Answer>(route: string, query?: Query) => request<Answer>('GET', apiUrl(route, query)),
  post: <Answer>(route: string, body: unknown = {}, query?: Query) => request<Answer>('POST', apiUrl(route, query), body),
  put: <Answer>(route: string, body: unknown) => request<Answer>('PUT', apiUrl(route), body),
  patch: <Answer>(route: string, body: unknown) => request<Answer>('PATCH', apiUrl(route), body),
  delete: <Answer = void>(route: string) => request<Answer>('DELETE', apiUrl(route)),
}
