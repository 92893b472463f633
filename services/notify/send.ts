import { once } from 'node:events'
import { spoken } from '../../rules/time.ts'
import type { Channel } from './channels.ts'
import { sendEmail } from './email.ts'
import type { Message } from './message.ts'
import { explain, type Outcome, withoutSecrets } from './outcome.ts'
import { sendWebhook } from './webhook.ts'

/** One attempt. It never throws, and it ends when its time is up or `attempt` is aborted, whatever the server does. */
export async function send(
  { settings, secrets }: Channel,
  recipient: string,
  message: Message,
  { attempt, timeoutMs }: { attempt: AbortController; timeoutMs: number },
): Promise<Outcome> {
  const { signal } = attempt
  const timer = setTimeout(() => attempt.abort(`The server did not answer within ${spoken(timeoutMs)}`), timeoutMs)
  const aborted = once(signal, 'abort').then(() => undefined)
  const sending =
    settings.kind === 'email'
      ? sendEmail({ ...settings, ...secrets }, recipient, message, signal)
      : sendWebhook({ ...settings, ...secrets }, message, signal)
  const outcome = await Promise.race([aborted, sending.catch((error) => ({ ok: false, detail: explain(error) }))])
  clearTimeout(timer)
  if (!outcome || (signal.aborted && !outcome.ok)) return { ok: false, detail: String(signal.reason) }
  return { ...outcome, detail: withoutSecrets(outcome.detail, secrets, settings.kind === 'email' ? settings.username : undefined) }
}
