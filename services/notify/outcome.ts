import type { Secrets } from './channels.ts'

export interface Outcome {
  ok: boolean
  /** The server turned down this very message, so sending it again is unlikely to help. */
  refused?: boolean
  /** For people to read. It never holds a secret. */
  detail: string
}

const CAUSES: [RegExp, string][] = [
  [/ECONNREFUSED/, 'Nothing listens at that address and port'],
  [/ENOTFOUND|EAI_AGAIN/, 'The host name was not found'],
  [/wrong version number|packet length too long/i, 'The server does not speak TLS on this port'],
  [/certificate/i, "The server's certificate is not trusted"],
  [/^Invalid login/, 'The server refused the user name or password'],
]

export function explain(error: unknown): string {
  const { message = '', code = '' } = error as NodeJS.ErrnoException
  const cause = CAUSES.find(([sign]) => sign.test(message || code))?.[1]
  return cause ? `${cause} (${message || code})` : message || code
}

/** A server may quote what it was sent, and an SMTP login is sent in base 64. */
export function withoutSecrets(text: string, secrets: Secrets, username = ''): string {
  const forms = Object.values(secrets).flatMap((secret) => [
    ...[`\0${username}\0${secret}`, secret].map((sent) => Buffer.from(sent).toString('base64')),
    secret,
  ])
  return forms.reduce((rest, form) => rest.replaceAll(form, '[hidden]'), text).slice(0, 500)
}
