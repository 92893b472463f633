import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import mqtt from 'mqtt'
import { beforeAll, describe, expect, test } from 'vitest'
import { Attempts, MAX_FAILURES, WINDOW_MS } from '../../../services/auth/attempts.ts'
import { hashPassword, MAX_WAITING, passwordMatches, TooBusy } from '../../../services/auth/passwords.ts'
import { until } from '../../support/processes.ts'
import { cookieOf, hullwatch, startTestService, type TestService } from '../../support/service.ts'

const [PASSWORD, OTHER] = ['keel and rudder', 'transom and bow']

let service: TestService
beforeAll(async () => {
  service = await startTestService()
})

const asAdmin = (method, path, body?) => service.send(method, path, body, { authorization: `Bearer ${service.token.admin}` })
const signIn = (name, password = PASSWORD) => service.send('POST', '/session', { name, password })
const add = (name, role = 'supervisor') => service.json('/users', { name, role, password: PASSWORD })
const statusOf = async (cookie) => (await service.send('GET', '/session', undefined, { cookie })).status
const user = (args, input?) => hullwatch(['user', ...args], { HULLWATCH_DATA: service.data }, input)

describe('the one-time link', () => {
  test('makes one administrator, even when it is used twice at once, and is not printed again', async () => {
    const fresh = await startTestService()
    const codeOf = () => fresh.setupUrl.split('/#setup=')[1]
    const use = (code, name, password = PASSWORD) => fresh.send('POST', '/setup', { code, name, password })
    const stale = codeOf()
    await fresh.restart()
    const code = codeOf()
    expect([(await use(stale, 'A')).status, (await use('', 'A')).status, (await use(code, 'A', 'short')).status]).toEqual([403, 403, 422])

    const won = (await Promise.all([use(code, 'A'), use(code, 'B')])).filter(({ ok }) => ok)
    expect([won.length, fresh.users.list().length]).toEqual([1, 1])
    expect((await fresh.send('GET', '/users', undefined, { cookie: cookieOf(won[0]) })).status).toBe(200)
    expect((await use(code, 'C')).status).toBe(403)
    await fresh.restart()
    expect(fresh.setupUrl).toBeUndefined()
  })
})

describe('users', () => {
  test('an unknown name, a wrong password and a disabled user get the same answer', async () => {
    const { id } = await add('Shift lead')
    expect(await (await signIn(' shift  LEAD ')).json()).toEqual({ name: 'Shift lead', role: 'supervisor', has_password: true })
    const answers = [await signIn('Nobody'), await signIn('Shift lead', OTHER)]
    await asAdmin('PATCH', `/users/${id}`, { disabled: true })
    answers.push(await signIn('Shift lead'))
    const seen = await Promise.all(answers.map(async (answer) => [answer.status, cookieOf(answer), (await answer.json()).detail]))
    expect(seen).toEqual(Array(3).fill([401, '', 'The name or the password is wrong']))
  })

  test("changing one's password needs the old one, ends other sessions, and leaves no secret on disk", async () => {
    const { id } = await add('QA lead', 'qa')
    const [cookie, elsewhere] = [cookieOf(await signIn('QA lead')), cookieOf(await signIn('QA lead'))]
    const change = (current_password) => service.send('PUT', '/session/password', { current_password, password: OTHER }, { cookie })
    expect((await change('a wrong guess')).status).toBe(422)
    expect([await statusOf(cookieOf(await change(PASSWORD))), await statusOf(elsewhere)]).toEqual([200, 401])
    expect([(await signIn('QA lead')).status, (await signIn('QA lead', OTHER)).status]).toEqual([401, 200])

    const body = { id, name: 'QA lead', role: 'qa', disabled: false, password_set: true }
    expect(service.core.ledger.history('user', id).map((entry) => [entry.actor, entry.body])).toEqual([
      ['admin', body],
      ['QA lead', body],
    ])
    const files = readdirSync(service.data).filter((name) => /\.db$|-wal$/.test(name))
    const disk = Buffer.concat(files.map((name) => readFileSync(join(service.data, name))))
    expect([disk.includes('QA lead'), disk.includes(PASSWORD), disk.includes(OTHER)]).toEqual([true, false, false])
    expect(JSON.stringify(await service.json('/users'))).not.toContain('scrypt')
  })

  test('the last administrator stays', async () => {
    const first = await add('Manager', 'admin')
    const patch = async ({ id }, change) => (await asAdmin('PATCH', `/users/${id}`, change)).status
    expect([await patch(first, { disabled: true }), await patch(first, { role: 'qa' })]).toEqual([409, 409])
    const second = await add('Deputy', 'admin')
    expect((await Promise.all([first, second].map((one) => patch(one, { role: 'qa', password: OTHER })))).sort()).toEqual([200, 409])
  })

  test('a name in the record is one holder’s', async () => {
    await add('Welder 7')
    await asAdmin('DELETE', `/tokens/${(await service.json('/tokens', { name: 'Old PLC', role: 'device' })).id}`)
    const make = async (path, name) =>
      (await asAdmin('POST', path, { name, role: 'qa', ...(path === '/users' && { password: PASSWORD }) })).status
    expect([await make('/users', 'welder\u200b 7'), await make('/tokens', 'WELDER 7'), await make('/users', 'old plc')]).toEqual([
      409, 409, 409,
    ])
    expect([await make('/users', 'Command line'), await make('/tokens', 'command line')]).toEqual([422, 422])
  })
})

describe('beside a running service', () => {
  test('the command line creates and lists a user, and resets a password however the line was saved', async () => {
    expect((await user(['create', '--name', 'Night lead', '--role', 'qa'], `${PASSWORD}\n`)).code).toBe(0)
    expect((await user(['list'])).stdout).toMatch(/^qa +active +Night lead$/m)
    expect((await user(['reset', 'night lead'], Buffer.from('\ufeffcafe\u0301 au lait\r\n', 'utf16le'))).code).toBe(0)
    expect([(await signIn('Night lead')).status, (await signIn('Night lead', 'café au lait')).status]).toEqual([401, 200])
    expect(await user(['reset', 'Night lead'])).toMatchObject({ code: 1, stderr: expect.stringContaining('one line on standard input') })
    expect(await user(['reset', 'Nobody'], OTHER)).toMatchObject({ code: 1, stderr: expect.stringContaining('no user "Nobody"') })
  })

  test.each([['reset'], ['disable'], ['role', 'viewer']])('user %s cuts a live socket', async (command, ...rest) => {
    const { name } = await add(`Cut by ${command}`)
    const { got } = service.connect({ extraHeaders: { cookie: cookieOf(await signIn(name)) } })
    await until(() => got('snapshot').length)
    expect((await user([command, name, ...rest], OTHER)).code).toBe(0)
    expect(await until(() => got('connect_error')[0])).toMatchObject({ data: { status: 401 } })
  })

  test('token revoke cuts a device off', async () => {
    const { id, token } = await service.json('/tokens', { name: 'Oven PLC', role: 'device', assets: ['oven-a'] })
    const { mqtt: broker } = await service.json('/connection')
    const device = await mqtt.connectAsync(broker.url, { username: 'plc', password: token, reconnectPeriod: 0 })
    expect(JSON.stringify(await service.json('/tokens'))).not.toContain(token)
    await hullwatch(['token', 'revoke', id], { HULLWATCH_DATA: service.data })
    await until(() => !device.connected)
    await device.endAsync(true)
  })
})

describe('guessing', () => {
  const guessTokens = async (target: TestService, forwarded: (n: number) => string) => {
    const statuses = []
    for (let n = 0; n <= MAX_FAILURES.address; n++)
      statuses.push((await target.send('POST', '/session', { token: 'hw_wrong' }, { 'x-forwarded-for': forwarded(n) })).status)
    expect(statuses).toEqual([...Array(MAX_FAILURES.address).fill(401), 429])
  }

  test('an address is limited whatever it says it forwards', async () => {
    await guessTokens(await startTestService(), (n) => `192.0.2.${n}`)
  })

  test('behind a proxy, only what the proxy added counts, and the cookie is Secure', async () => {
    const proxied = await startTestService({ tlsProxy: '127.0.0.1' })
    await guessTokens(proxied, (n) => `192.0.2.${n}, 198.51.100.1`)
    const neighbour = await proxied.send('POST', '/session', { token: proxied.token.qa }, { 'x-forwarded-for': '198.51.100.2' })
    expect(neighbour.headers.get('set-cookie')).toContain('; Secure')
  })

  test('guesses sent together at one name are limited, until its password is reset', async () => {
    const { id, name } = await add('Guessed at')
    const answers = await Promise.all(Array.from({ length: MAX_FAILURES.name + 2 }, (_, n) => signIn(n % 2 ? name : 'GUESSED AT', OTHER)))
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(MAX_FAILURES.name).fill(401), 429, 429])
    const locked = await signIn(name)
    expect([locked.status, Number(locked.headers.get('retry-after')) > 0]).toEqual([429, true])
    await asAdmin('PATCH', `/users/${id}`, { password: OTHER })
    expect((await signIn(name, OTHER)).status).toBe(200)
  })

  test('a name is limited across addresses until the window ends, and successes do not count', () => {
    const attempts = new Attempts()
    const source = { address: 'new', name: 'x' }
    for (let n = 0; n < 100; n++) attempts.charge(source, 0)()
    expect(attempts.waitMs(source, 0)).toBe(0)
    for (let n = 0; n < MAX_FAILURES.name; n++) attempts.charge({ address: `${n}`, name: 'x' }, 0)
    expect([attempts.waitMs(source, 1), attempts.waitMs(source, WINDOW_MS)]).toEqual([WINDOW_MS - 1, 0])
  })

  test('the queue of hashes is bounded, and an unknown name joins it like any other', async () => {
    const cheap = `scrypt$16$8$1$salt$${'00'.repeat(32)}`
    const queued = Array.from({ length: MAX_WAITING }, () => passwordMatches(PASSWORD, cheap))
    await expect(service.users.verify('Nobody', PASSWORD)).rejects.toThrow(TooBusy)
    await Promise.all(queued)
    expect(await hashPassword(PASSWORD)).toMatch(/^scrypt\$32768\$8\$3\$/)
  })
})
