import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import mqtt from 'mqtt'
import { beforeAll, describe, expect, test } from 'vitest'
import { ROLES } from '../../../services/auth/roles.ts'
import { MAX_SESSIONS_EACH, SESSION_COOKIE, Sessions, sessionLengthMs } from '../../../services/auth/sessions.ts'
import { until } from '../../support/processes.ts'
import { cookieOf, startTestService, type TestService } from '../../support/service.ts'
import { YARD } from '../../support/yard.ts'

let service: TestService
beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
})

const postSession = (token: string, headers = {}) =>
  service.request('/session', { method: 'POST', body: JSON.stringify({ token }), headers }, null)
const signIn = async (token: string) => cookieOf(await postSession(token))
const whoIs = (cookie: string) => service.request('/session', { headers: { cookie } }, null)

describe('roles', () => {
  test('an unknown route or method is only explained to someone signed in', async () => {
    expect((await service.request('/nothing', {}, null)).status).toBe(401)
    expect((await service.request('/nothing')).status).toBe(404)
    const wrongMethod = await service.request('/apply')
    expect([wrongMethod.status, wrongMethod.headers.get('allow')]).toEqual([405, 'POST'])
  })

  test.each([...ROLES.filter((role) => role !== 'device'), 'nobody'])('MQTT turns %s away', async (role) => {
    const connecting = mqtt.connectAsync(service.mqttUrl, { username: 'plc', password: service.token[role], reconnectPeriod: 0 })
    await expect(connecting).rejects.toThrow(/Not authorized/)
  })

  test('a device token that names its assets speaks for no other', async () => {
    const password = service.tokens.create({ name: 'store probe', role: 'device', assets: ['cold-room'] })
    const probe = await mqtt.connectAsync(service.mqttUrl, { username: 'x', password, reconnectPeriod: 0 })
    for (const asset of ['layup-hall', 'cold-room'])
      await probe.publishAsync(`hullwatch/main/${asset}/readings`, '{"rh_pct": 50}', { qos: 1 })
    await probe.endAsync()
    expect((await service.json('/series?asset=cold-room&quantity=rh_pct')).count).toBe(1)
    expect((await service.json('/series?asset=layup-hall&quantity=rh_pct')).count).toBe(0)
    expect((await service.json('/rejects')).items[0].reason).toContain('may publish only for cold-room')
  })

  test.each([
    ['no credential', () => ({}), 401],
    ['a wrong token', () => ({ auth: { token: 'hw_wrong' } }), 401],
    ['a token that is not text', () => ({ auth: { token: { a: 1 } } }), 401],
    ['a device token', () => ({ auth: { token: service.token.device } }), 403],
  ])('Socket.IO turns away %s', async (_, settings, status) => {
    const { got } = service.connect(settings())
    expect(await until(() => got('connect_error')[0])).toMatchObject({ data: { status } })
    expect(got('snapshot')).toEqual([])
  })
})

describe('tokens', () => {
  test('are recorded in the ledger, and neither they nor cookies reach the disk', async () => {
    const token = service.tokens.create({ name: 'QA lead', role: 'qa' }, 'admin')
    const cookie = await signIn(token)
    const [entry] = service.core.ledger.history('token', service.tokens.verify(token).id)
    expect(entry).toMatchObject({ actor: 'admin', body: { name: 'QA lead', role: 'qa', revoked: false } })
    const files = readdirSync(service.data).filter((name) => name.endsWith('.db') || name.endsWith('-wal'))
    const disk = Buffer.concat(files.map((name) => readFileSync(join(service.data, name))))
    expect([disk.includes('QA lead'), disk.includes(token), disk.includes(cookie.split('=')[1])]).toEqual([true, false, false])
  })

  test('revoking one ends its sessions and its live connections', async () => {
    const token = service.tokens.create({ name: 'old screen', role: 'viewer' })
    const cookie = await signIn(token)
    const { got } = service.connect({ auth: { token } })
    await until(() => got('snapshot').length)
    service.tokens.revoke(service.tokens.verify(token).id, 'admin')
    expect((await whoIs(cookie)).status).toBe(401)
    expect(await until(() => got('connect_error')[0])).toMatchObject({ data: { status: 401 } })
  })

  test("none may pass for the service, and only a device's names assets", () => {
    expect(() => service.tokens.create({ name: 'Hullwatch', role: 'qa' })).toThrow(/^name: /)
    expect(() => service.tokens.create({ name: 'x', role: 'qa', assets: ['oven-a'] })).toThrow('assets: can only limit a device token')
  })
})

describe('sessions', () => {
  test('the cookie is HttpOnly and SameSite, and Secure only for a page that came by HTTPS', async () => {
    const plain = (await postSession(service.token.qa)).headers.get('set-cookie')
    expect(plain).toMatch(new RegExp(`^${SESSION_COOKIE}_\\w+=.*HttpOnly; SameSite=Lax$`))
    const proxied = await postSession(service.token.qa, { origin: 'https://yard.example', 'x-forwarded-host': 'yard.example' })
    expect(proxied.headers.get('set-cookie')).toContain('Secure')
  })

  test('one survives a restart, and ends with signing out', async () => {
    const cookie = await signIn(service.token.supervisor)
    await service.restart()
    expect(await (await whoIs(cookie)).json()).toEqual({ name: 'supervisor', role: 'supervisor' })
    expect((await service.request('/session', { method: 'DELETE', headers: { cookie } }, null)).status).toBe(204)
    expect((await whoIs(cookie)).status).toBe(401)
  })

  test('a wrong token or a device token opens none', async () => {
    expect([(await postSession('hw_wrong')).status, (await postSession(service.token.device)).status]).toEqual([401, 403])
  })

  test("another page cannot write or listen with the cookie, though it shares the dashboard's host", async () => {
    const cookie = await signIn(service.token.admin)
    const write = async (origin) =>
      (await service.request('/apply', { method: 'POST', body: '{}', headers: { cookie, origin } }, null)).status
    expect([await write(service.url), await write('http://127.0.0.1:1'), await write('null')]).toEqual([200, 403, 403])
    expect((await postSession(service.token.admin, { origin: 'http://127.0.0.1:1' })).status).toBe(403)

    const [own, other] = [service.url, 'http://127.0.0.1:1'].map((origin) => service.connect({ extraHeaders: { cookie, origin } }))
    expect(await until(() => own.got('snapshot')[0])).toMatchObject({ user: { role: 'admin' } })
    expect(await until(() => other.got('connect_error')[0])).toMatchObject({ data: { status: 403 } })
  })

  test('Socket.IO serves no JSONP, which another page could load as a script', async () => {
    const handshake = async (extra) => (await fetch(`${service.url}/socket.io/?EIO=4&transport=polling${extra}`)).status
    expect([await handshake(''), await handshake('&j=0'), await handshake('&%6a=0')]).toEqual([200, 403, 403])
  })

  test('two services on one host keep their own cookies', async () => {
    const other = await startTestService()
    const theirs = cookieOf(await other.send('POST', '/session', { token: other.token.viewer }))
    const ours = await signIn(service.token.qa)
    expect(theirs.split('=')[0]).not.toBe(ours.split('=')[0])
    const cookie = `${theirs}; ${ours}`
    expect(await (await whoIs(cookie)).json()).toMatchObject({ role: 'qa' })
    expect(await (await other.send('GET', '/session', undefined, { cookie })).json()).toMatchObject({ role: 'viewer' })
  })

  test('they expire, and each credential keeps only its newest', () => {
    const sessions = new Sessions(service.core.db, service.tokens, service.users)
    const user = service.tokens.verify(service.token.auditor)
    const now = Date.now()
    const opened = service.core.db.transaction(() => Array.from({ length: MAX_SESSIONS_EACH + 1 }, (_, n) => sessions.open(user, now + n)))
    expect(opened.map((secret) => sessions.verify(secret, now)?.name)).toEqual([undefined, ...Array(MAX_SESSIONS_EACH).fill('auditor')])
    expect(sessions.verify(opened[1], now + 1 + sessionLengthMs(user))).toBeUndefined()
  })
})
