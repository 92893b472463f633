import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { freePort } from '../../support/ports.ts'
import { spawnChild, tempFolder, until } from '../../support/processes.ts'
import { BINARY, type ChildService, hullwatch, startChildService } from '../../support/service.ts'

let service: ChildService
beforeAll(async () => {
  service = await startChildService()
})

const failure = (cause: string) => ({ code: 1, stdout: '', stderr: expect.stringMatching(new RegExp(`^error: .*${cause}.*\\n$`)) })

describe('token', () => {
  test('is all that is printed, on a folder that does not exist yet', async () => {
    const args = ['token', 'create', '--role', 'device', '--name', 'plc', '--assets', 'a,b', 'c']
    const env = { HULLWATCH_DATA: join(tempFolder(), 'new') }
    expect(await hullwatch(args, env)).toEqual({ code: 0, stdout: expect.stringMatching(/^hw_\w{48}\n$/), stderr: '' })
    expect((await hullwatch(['token', 'list'], env)).stdout).toContain('plc (a, b, c)')
  })

  test('is made and revoked beside a running service', async () => {
    const env = { HULLWATCH_DATA: service.data }
    const token = (await hullwatch(['token', 'create', '--role', 'qa', '--name', 'QA lead'], env)).stdout.trim()
    expect(await service.json('/session', undefined, token)).toEqual({ name: 'QA lead', role: 'qa' })
    const [, id] = /^(\w+) .*QA lead$/m.exec((await hullwatch(['token', 'list'], env)).stdout)
    expect((await hullwatch(['token', 'revoke', id], env)).code).toBe(0)
    expect((await service.request('/session', {}, token)).status).toBe(401)
  })
})

describe('serve', () => {
  test.each(['SIGTERM', 'SIGINT'])('reads its environment, says how to get in, and stops cleanly on %s', async (signal) => {
    const settings = { DATA: tempFolder(), HTTP_PORT: '0', MQTT_PORT: '0', SITE: 'north', MQTT_URL: '', HOST: '' }
    const env = { ...process.env, ...Object.fromEntries(Object.entries(settings).map(([name, value]) => [`HULLWATCH_${name}`, value])) }
    const child = spawnChild(process.execPath, [BINARY, 'serve'], { env })
    let [logged, told] = ['', '']
    child.stdout.on('data', (chunk) => (logged += chunk))
    child.stderr.on('data', (chunk) => (told += chunk))
    await until(() => /first administrator.*\n +http:.*\/#setup=\w{48}\n/.test(told))
    const { url, site } = await until(() => JSON.parse(/^.*is serving.*$/m.exec(logged)[0]))
    expect([site, (await fetch(`${url}/readyz`)).status]).toEqual(['north', 200])
    child.kill(signal)
    expect(await once(child, 'exit')).toEqual([0, null])
  })

  test.each([
    [() => ['--data', service.data], 'Another Hullwatch'],
    [() => ['--http-port', new URL(service.url).port], 'in use.*--http-port'],
    [() => ['--mqtt-port', new URL(service.mqttUrl).port], 'in use.*--mqtt-port'],
    [() => ['--http-port', 'eighty', '--site', 'a/b'], '--site: .*--http-port: must be a port'],
    [() => ['--mqtt-password', 'secret'], '--mqtt-password: needs --mqtt-url'],
    [() => ['--influx-url', 'localhost:8086'], '--influx-url: must be an address'],
  ])('failure %# is one line and exit 1', async (flags, cause) => {
    const usual = ['--data', tempFolder(), '--http-port', '0', '--mqtt-port', '0']
    expect(await hullwatch(['serve', ...usual, ...flags()])).toEqual(failure(cause))
  })
})

describe('apply', () => {
  const apply = (content: string | Buffer, ...flags: string[]) => {
    const file = join(tempFolder(), 'yard.yaml')
    writeFileSync(file, content)
    return hullwatch(['apply', file, ...flags], { HULLWATCH_URL: `${service.url}/`, HULLWATCH_TOKEN: service.token.qa })
  }

  test('a file means the same in UTF-16 and in a code page', async () => {
    const text = 'assets:\r\n  - {id: 007, kind: store, name: Kühlraum}\r\n'
    expect((await apply(Buffer.from(`\ufeff${text}`, 'utf16le'))).stdout).toBe('created asset 007\n1 created, 0 updated, 0 unchanged\n')
    expect(await apply(Buffer.from(text, 'latin1'))).toEqual({
      code: 0,
      stdout: '0 created, 0 updated, 1 unchanged\n',
      stderr: expect.stringMatching(/read as windows-1252.*Kühlraum/),
    })
  })

  test('each fault is given by its path', async () => {
    const { code, stderr } = await apply('assets: [{id: a, kind: store, colour: red}]\nlots: [{material: resin}]')
    expect(code).toBe(1)
    expect(stderr).toMatch(/yard.yaml: assets\[0\].colour: is not a known field\n.*yard.yaml: lots\[0\].id: is required\n/)
  })

  test('a wrong role, a service that is away and a missing file are each named', async () => {
    expect(await apply('{}', '--token', service.token.viewer)).toEqual(failure('needs admin or qa'))
    expect(await apply('{}', '--url', `http://127.0.0.1:${await freePort()}`)).toEqual(failure('ECONNREFUSED'))
    expect(await hullwatch(['apply', join(tempFolder(), 'gone.json')])).toEqual(failure('no such file'))
  })
})
