import { createHmac } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { pino } from 'pino'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openCore } from '../../../services/core.ts'
import { startNotifier } from '../../../services/notify/index.ts'
import { MAX_NOTICES } from '../../../services/notify/notices.ts'
import { ChannelInput } from '../../../services/notify/schemas.ts'
import { certificate } from '../../support/certificate.ts'
import { freePort } from '../../support/ports.ts'
import { tempFolder, until } from '../../support/processes.ts'
import { PASSWORD, SECRET, startHookServer, startMailServer } from './servers.ts'

/** The real core and notifier. The date and the notifier's ticks are virtual; the network is real. */
function openYard(timeoutMs = 20_000) {
  vi.useFakeTimers({ now: Date.parse('2026-03-02T01:00:00Z'), toFake: ['Date', 'setInterval', 'clearInterval'] })
  const logged = []
  const core = openCore({ data: tempFolder(), site: 'main', log: pino({}, { write: (line) => logged.push(line) }) })
  core.apply({ timezone: 'Asia/Jakarta', assets: ['a', 'b'].map((id) => ({ id, kind: 'moulder' })) }, 'qa')
  const start = () => startNotifier(core, { tickMs: 1000, timeoutMs })
  let count = 0
  const yard = {
    core,
    logged,
    notifier: start(),
    save: (channel, id?) => yard.notifier.save(ChannelInput.parse(channel), 'admin', id).id,
    raise({ id = `test.${++count}`, asset = 'a', priority = 'high', title = 'Too hot', message = 'Bow is at 230' } = {}) {
      core.alarms.raise({
        rule: { id, title, priority, advice: 'Open the door' },
        asset,
        run: null,
        causes: ['x'],
        at: Date.now(),
        message,
      })
      return core.alarms.list({ limit: 1 }).items[0].id
    },
    log: () => yard.notifier.log({ limit: 1000 }).items.reverse(),
    /** Lets time pass, then waits until every message that is due has been tried. */
    async pass(seconds = 1) {
      vi.setSystemTime(Date.now() + (seconds - 1) * 1000)
      vi.advanceTimersByTime(1000)
      await until(() => yard.log().every(({ next_at }) => !next_at || Date.parse(next_at) > Date.now()))
    },
    async restart(meanwhile = () => {}) {
      await yard.notifier.close()
      meanwhile()
      yard.notifier = start()
    },
  }
  onTestFinished(async () => {
    await yard.notifier.close()
    core.close()
    vi.useRealTimers()
    expect(logged.filter((line) => JSON.parse(line).level >= 50)).toEqual([])
  })
  return yard
}

function keyPair() {
  const { keyFile, certFile } = certificate('server')
  return { key: readFileSync(keyFile, 'utf8'), cert: readFileSync(certFile, 'utf8') }
}

const told = ({ calls }) => calls.map(({ alarms }) => alarms.map(({ id }) => id))

test("a mail gives the yard's time, and users' text starts no header or line", async () => {
  const [yard, smtp] = [openYard(), await startMailServer()]
  yard.save({ ...smtp.channel, username: 'yard', password: PASSWORD })
  yard.core.apply({ assets: [{ id: 'a', kind: 'moulder', name: 'Oven\r\nBcc: x@yard.example' }] }, 'qa')
  yard.raise({ message: '<b>Bow</b>\r\n.\r\nQUIT' })
  await yard.pass()
  const [{ to, user, head, body }] = smtp.mails
  expect([to, user]).toEqual([['shift@yard.example'], 'yard'])
  expect(head).toContain('Subject: [Hullwatch main] HIGH Too hot, Oven Bcc: x@yard.example\r\n')
  expect(head).toContain('Content-Type: text/plain')
  for (const line of ['<b>Bow</b> . QUIT', '2 Mar 2026, 08:00:00 (Asia/Jakarta)', 'What to do: Open the door']) expect(body).toContain(line)
})

test('a channel gets its priorities and assets, no history, and warnings only if it asks', async () => {
  const [yard, narrow, wide] = [openYard(), await startHookServer(), await startHookServer()]
  yard.raise()
  yard.save({ ...narrow.channel, assets: ['a'] })
  const first = yard.raise()
  yard.save({ ...wide.channel, min_priority: 'medium', warnings: true })
  const others = [yard.raise({ asset: 'b' }), yard.raise({ id: 'warn.band' }), yard.raise({ priority: 'medium' })]
  yard.raise({ priority: 'low' })
  await yard.pass()
  yard.core.alarms.clear({ rule: 'test.2', asset: 'a', run: null }, Date.now())
  await yard.pass()
  expect([told(narrow), told(wide)]).toEqual([[[first]], [others]])
})

test('only an alarm that nobody has acknowledged or shelved escalates, also over a restart', async () => {
  const [yard, hook] = [openYard(), await startHookServer()]
  yard.save({ ...hook.channel, steps: [{ after_min: 10 }] })
  const [ignored, acked, shelved] = [yard.raise(), yard.raise(), yard.raise()]
  await yard.pass(599)
  expect(hook.calls).toEqual([])
  await yard.restart(() => {
    yard.core.alarms.ack(acked, 'supervisor')
    yard.core.alarms.shelve(shelved, 'supervisor', 'Known', 8 * 3600)
  })
  await yard.pass()
  await yard.pass(3600)
  expect(told(hook)).toEqual([[ignored]])
  expect(hook.calls[0]).toMatchObject({ type: 'escalation', subject: expect.stringContaining('Not acknowledged after 10 min') })
})

test('an escalation that waits for a retry is cancelled by an acknowledgement', async () => {
  const [yard, hook] = [openYard(), await startHookServer(503)]
  yard.save({ ...hook.channel, steps: [{ after_min: 1 }] })
  const id = yard.raise()
  await yard.pass(60)
  yard.core.alarms.ack(id, 'supervisor')
  await yard.pass(5)
  expect(yard.log()).toMatchObject([{ state: 'cancelled', attempts: 1 }])
})

test('retries back off, keep their id and signature over a restart, and end after a day', async () => {
  const [yard, hook] = [openYard(), await startHookServer(500)]
  yard.save(hook.channel)
  await yard.restart(() => void yard.raise())
  const attempts = []
  for (const seconds of [1, 4, 1, 9, 1, 86_400]) {
    await yard.pass(seconds)
    await yard.restart()
    attempts.push(hook.calls.length)
  }
  expect(attempts).toEqual([1, 1, 2, 2, 3, 4])
  const [{ id, state }] = yard.log()
  expect(state).toBe('failed')
  for (const { headers, raw } of hook.calls) {
    const signature = createHmac('sha256', SECRET).update(`${headers['hullwatch-timestamp']}.${raw}`).digest('hex')
    expect(headers).toMatchObject({ 'hullwatch-id': id, 'hullwatch-signature': `sha256=${signature}` })
  }
})

test('a flood becomes digests that leave no alarm out', async () => {
  const [yard, hook] = [openYard(), await startHookServer()]
  yard.save(hook.channel)
  const raised = []
  for (let second = 0; second < 40; second++) {
    raised.push(yard.raise())
    await yard.pass()
  }
  await yard.pass(60)
  expect(told(hook).map((ids) => ids.length)).toEqual([1, 1, 1, 1, 1, 35])
  expect(told(hook).flat()).toEqual(raised)
})

test('the queue is bounded, keeps the most urgent, and says what it dropped', async () => {
  const [yard, smtp] = [openYard(), await startMailServer()]
  const to = Array.from({ length: 20 }, (_, index) => `crew${index}@yard.example`)
  const channel = { ...smtp.channel, steps: [{ after_min: 60, to }] }
  const id = yard.save(channel)
  const critical = yard.raise({ priority: 'critical' })
  yard.core.db.transaction(() => Array.from({ length: MAX_NOTICES / to.length }, () => yard.raise()))
  yard.save(channel, id)
  const waiting = yard.core.db.sql('SELECT count(*) AS total, sum(alarm = ?) AS critical FROM notices').get(critical)
  expect(waiting).toEqual({ total: MAX_NOTICES, critical: 20 })
  expect(yard.log()).toMatchObject([{ state: 'failed', subject: '20 notices dropped' }])
})

test('a bad address holds up nobody else, and goes when it is taken off the channel', async () => {
  const [yard, smtp] = [openYard(), await startMailServer()]
  const id = yard.save({ ...smtp.channel, steps: [{ after_min: 0, to: ['nobody@yard.example', 'shift@yard.example'] }] })
  for (const _alarm of [1, 2]) {
    yard.raise()
    await yard.pass()
  }
  expect(smtp.mails).toHaveLength(2)
  expect(yard.notifier.channels()[0].last).toMatchObject({ state: 'pending', detail: expect.stringContaining('No such mailbox') })
  yard.save(smtp.channel, id)
  expect(yard.log().map(({ state }) => state)).toEqual(['cancelled', 'sent', 'sent'])
})

test('a test names the real failure, and no secret reaches an answer, the ledger or the log', async () => {
  const [yard, smtp, moved] = [openYard(), await startMailServer(), await startHookServer(307)]
  const cases = [
    [{ ...smtp.channel, username: 'yard', password: 'wrong-password' }, 'refused the user name or password'],
    [{ ...smtp.channel, tls: 'starttls' }, 'STARTTLS'],
    [{ ...smtp.channel, tls: 'tls' }, 'does not speak TLS'],
    [{ ...smtp.channel, port: await freePort() }, 'Nothing listens'],
    [moved.channel, 'Redirects are not followed'],
  ]
  for (const [channel, words] of cases) {
    const result = await yard.notifier.test(yard.save(channel), 'admin')
    expect(result).toMatchObject({ ok: false, deliveries: [{ detail: expect.stringContaining(words) }] })
  }
  expect([smtp.mails.length, moved.calls.length]).toEqual([0, 1])
  yard.raise()
  await yard.pass()
  const seen = JSON.stringify([yard.notifier.channels(), yard.log(), yard.logged, yard.core.db.sql('SELECT * FROM ledger').all()])
  for (const secret of ['wrong-password', SECRET, 'key-in-path']) expect(seen).not.toContain(secret)
})

test('a server that stalls is hung up on', async () => {
  const [yard, smtp, hook] = [openYard(200), await startMailServer({ onConnect() {} }), await startHookServer(0)]
  for (const { channel } of [smtp, hook]) {
    const { deliveries } = await yard.notifier.test(yard.save(channel), 'admin')
    expect(deliveries[0].detail).toBe('The server did not answer within 0.2 s')
  }
})

test.each(['starttls', 'tls'])('with %s, mail goes only to a server whose certificate is trusted', async (tls) => {
  const { key, cert } = keyPair()
  const [yard, smtp] = [openYard(), await startMailServer({ key, cert, secure: tls === 'tls' })]
  const channel = { ...smtp.channel, tls, username: 'yard' }
  const id = yard.save({ ...channel, password: PASSWORD })
  expect((await yard.notifier.test(id, 'admin')).deliveries[0].detail).toContain('not trusted')
  await yard.notifier.test(yard.save({ ...channel, ca: cert }, id), 'admin')
  expect(smtp.mails).toMatchObject([{ secure: true, user: 'yard' }])
  expect(() => yard.save({ ...channel, tls: 'none' }, id)).toThrow('password')
})

test('an HTTPS webhook goes only to a server whose certificate is trusted', async () => {
  const pair = keyPair()
  const [yard, hook] = [openYard(), await startHookServer(204, pair)]
  const id = yard.save(hook.channel)
  expect((await yard.notifier.test(id, 'admin')).deliveries[0].detail).toContain('not trusted')
  expect(hook.calls).toEqual([])
  yard.save({ ...hook.channel, ca: pair.cert }, id)
  const alarm = yard.raise()
  await yard.pass()
  expect(told(hook)).toEqual([[alarm]])
})
