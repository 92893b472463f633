import { createHmac } from 'node:crypto'
import http from 'node:http'
import https from 'node:https'
import { SECOND_MS } from '../../rules/time.ts'
import type { Secrets } from './channels.ts'
import type { Message } from './message.ts'
import { explain, type Outcome } from './outcome.ts'

/** Answers that fault the body. Any other may be mended at either end, and is retried for longer. */
const REFUSALS = [400, 413, 415, 422]

function outcomeOf(status: number): Outcome {
  const answer = `The server answered ${status} ${http.STATUS_CODES[status] ?? ''}`.trim()
  const detail = status >= 300 && status < 400 ? `${answer}. Redirects are not followed: give the final address` : answer
  return { ok: status >= 200 && status < 300, refused: REFUSALS.includes(status), detail }
}

/** The answer's body is never read, so it can neither fill memory nor reach the log. */
export function sendWebhook(
  { url = '', secret = '', ca }: Secrets & { ca?: string },
  { text: _forMail, ...message }: Message,
  signal: AbortSignal,
): Promise<Outcome> {
  const body = JSON.stringify(message)
  const timestamp = Math.floor(Date.now() / SECOND_MS)
  const headers = {
    'Content-Type': 'application/json',
    'User-Agent': 'Hullwatch',
    'Hullwatch-Id': message.id,
    'Hullwatch-Timestamp': timestamp,
    'Hullwatch-Signature': `sha256=${createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex')}`,
  }
  return new Promise((resolve) => {
    const { request } = new URL(url).protocol === 'https:' ? https : http
    request(url, { method: 'POST', headers, signal, ca, agent: false }, (response) => {
      resolve(outcomeOf(response.statusCode ?? 0))
      response.destroy()
    })
      .on('error', (error) => resolve({ ok: false, detail: explain(error) }))
      .end(body)
  })
}
