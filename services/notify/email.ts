import { Socket } from 'node:net'
import { createTransport } from 'nodemailer'
import type { Message } from './message.ts'
import { explain, type Outcome } from './outcome.ts'
import type { EmailSettings } from './schemas.ts'

export async function sendEmail(
  { host, port, tls, ca, username, from, password }: EmailSettings & { password?: string },
  to: string,
  message: Message,
  signal: AbortSignal,
): Promise<Outcome> {
  // The socket is ours, so that a server that stalls can be hung up on.
  const socket = new Socket().on('error', () => {})
  socket.on('connect', () => signal.aborted && socket.destroy())
  signal.addEventListener('abort', () => socket.destroy(new Error('Hung up')))
  const transport = createTransport({
    host,
    port,
    socket,
    secure: tls === 'tls',
    requireTLS: tls === 'starttls',
    ignoreTLS: tls === 'none',
    tls: { ca },
    auth: username ? { user: username, pass: password } : undefined,
  })
  try {
    const { response } = await transport.sendMail({
      from: { name: 'Hullwatch', address: from },
      to: { name: '', address: to },
      subject: message.subject,
      text: message.text,
      messageId: `<${message.id}@${from.split('@').at(-1)}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    })
    return { ok: true, detail: `The server took it: ${response}` }
  } catch (error) {
    const { command, responseCode = 0 } = error as { command?: string; responseCode?: number }
    return { ok: false, refused: command === 'DATA' && responseCode >= 500, detail: explain(error) }
  }
}
