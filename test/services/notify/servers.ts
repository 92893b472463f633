// Real SMTP and HTTP servers on loopback, each for the length of one test.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { text } from 'node:stream/consumers'
import { SMTPServer } from 'smtp-server'
import { onTestFinished } from 'vitest'

export const PASSWORD = 'correct horse battery'
export const SECRET = 'a signing secret for tests'

/** It takes the login `yard` with PASSWORD, and knows no mailbox named nobody. */
export async function startMailServer(options = {}) {
  const mails = []
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    disabledCommands: 'key' in options ? [] : ['STARTTLS'],
    onAuth: ({ username, password }, _session, done) =>
      username === 'yard' && password === PASSWORD ? done(null, { user: username }) : done(new Error(`Not ${password}`)),
    onRcptTo: ({ address }, _session, done) => done(address.startsWith('nobody@') ? new Error('No such mailbox') : undefined),
    async onData(stream, { envelope, secure, user }, done) {
      const [head, ...body] = (await text(stream)).split('\r\n\r\n')
      const to = envelope.rcptTo.map(({ address }) => address)
      mails.push({ to, secure, user, head: head.replaceAll('\r\n ', ' '), body: body.join('\n\n').replaceAll('=\r\n', '') })
      done()
    },
    ...options,
  })
  server.on('error', () => {})
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => new Promise((resolve) => server.close(resolve)))
  const { port } = server.server.address()
  const steps = [{ after_min: 0, to: ['shift@yard.example'] }]
  return { mails, channel: { kind: 'email', name: 'Shift', host: '127.0.0.1', port, tls: 'none', from: 'hullwatch@yard.example', steps } }
}

/** It answers with `status`; with 0 it never answers. With `tls`, a key and certificate, it speaks HTTPS. */
export async function startHookServer(status = 204, tls?) {
  const calls = []
  const server = (tls ? createSecureServer(tls) : createServer()).on('request', async (request, response) => {
    const raw = await text(request)
    calls.push({ path: request.url, headers: request.headers, raw, ...JSON.parse(raw) })
    if (hook.status) response.writeHead(hook.status, { location: '/elsewhere' }).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}/key-in-path`
  const hook = { status, calls, channel: { kind: 'webhook', name: 'Pager', url, secret: SECRET } }
  return hook
}
