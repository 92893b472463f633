import type { Option } from 'commander'
import type { ProblemDocument } from '../api/wire.ts'
import { DEFAULTS } from '../defaults.ts'
import { setting } from './options.ts'

const TIMEOUT_MS = 300_000

export interface Remote {
  url: string
  token?: string
}

export const urlOption = (): Option => setting('--url <url>', 'the running service', `http://${DEFAULTS.host}:${DEFAULTS.httpPort}`)
export const tokenOption = (): Option => setting('--token <token>', 'a token from "hullwatch token create"')

/** What a running service answered when it said no. */
export class RemoteRefusal extends Error {
  readonly problems: NonNullable<ProblemDocument['errors']>

  constructor({ detail, errors = [] }: ProblemDocument) {
    super(detail)
    this.problems = errors
  }
}

export const postJson = <Answer>(remote: Remote, path: string, body: unknown): Promise<Answer> =>
  call(remote, path, { body: JSON.stringify(body), type: 'application/json' })

/** A POST of `content`, or a GET without it. */
export async function call<Answer>(
  { url, token }: Remote,
  path: string,
  content?: { body: string | Buffer<ArrayBuffer>; type: string },
): Promise<Answer> {
  if (!token) throw new Error('A token is needed: give --token, or set HULLWATCH_TOKEN')
  if (!/^[!-~]+$/.test(token.trim())) throw new Error('--token: is not a token. Give the one line that "token create" printed')
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) throw new Error('--url: must be an address such as http://127.0.0.1:8080')
  const response = await fetch(`${url.replace(/(\/api\/v1)?\/*$/, '')}/api/v1${path}`, {
    method: content ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${token.trim()}`, ...(content && { 'content-type': content.type }) },
    body: content?.body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => {
    throw new Error(
      `No answer from ${url} (${error.cause?.code ?? error.cause?.message ?? error.message}). Check --url, and that Hullwatch is serving there`,
    )
  })
  const type = response.headers.get('content-type') ?? ''
  if (response.ok && type.startsWith('application/json')) return (await response.json()) as Answer
  if (type.startsWith('application/problem+json')) {
    const problem = (await response.json()) as ProblemDocument
    if (response.status === 401) throw new Error(`${problem.detail}. Make one with "hullwatch token create", and give it as --token`)
    throw new RemoteRefusal(problem)
  }
  throw new Error(`${url} answered ${response.status}, but not as Hullwatch does. Check --url`)
}
