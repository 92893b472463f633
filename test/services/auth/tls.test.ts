import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { request } from 'node:https'
import { join } from 'node:path'
import mqtt from 'mqtt'
import { expect, test } from 'vitest'
import { readKeyPair } from '../../../services/auth/tls.ts'
import { startService } from '../../../services/service.ts'
import { certificate } from '../../support/certificate.ts'
import { tempFolder, until } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'
import { YARD } from '../../support/yard.ts'

const { certFile: tlsCert, keyFile: tlsKey } = certificate('yard')
const ca = readFileSync(tlsCert, 'utf8')

test('HTTPS, Socket.IO and MQTT all run over TLS, and none without it', async () => {
  const service = await startTestService({ tlsCert, tlsKey })
  service.core.apply(YARD, 'test')
  const url = service.url.replace('http:', 'https:')
  expect(service.setupUrl).toContain(`${url}/#setup=`)
  const signingIn = request(`${url}/api/v1/session`, { method: 'POST', ca }).end(JSON.stringify({ token: service.token.qa }))
  const [answer] = await once(signingIn, 'response')
  expect(answer.resume().headers['set-cookie'][0]).toMatch(/HttpOnly; Secure; SameSite=Lax$/)
  const { got } = service.connect({ auth: { token: service.token.viewer }, ca }, url)
  await until(() => got('snapshot').length)

  const login = { username: 'plc', password: service.token.device, reconnectPeriod: 0 }
  await expect(fetch(`${service.url}/healthz`)).rejects.toThrow()
  await expect(mqtt.connectAsync(service.mqttUrl, login, false)).rejects.toThrow()
  const device = await mqtt.connectAsync(service.mqttUrl.replace('mqtt:', 'mqtts:'), { ...login, ca })
  await device.publishAsync('hullwatch/main/cold-room/readings', '{"rh_pct": 50}', { qos: 1 })
  await device.endAsync()
  await until(() => service.core.readings.latest().some(({ value }) => value === 50))
})

test('TLS can be for one part alone, and the service says where devices connect', async () => {
  const service = await startTestService({ tlsCert, tlsKey, tlsOnly: 'mqtt', site: 'north' })
  const port = Number(new URL(service.mqttUrl).port)
  expect(await service.json('/connection')).toEqual({
    site: 'north',
    mqtt: { embedded: true, port, tls: true, url: `mqtts://127.0.0.1:${port}` },
  })
})

test('a certificate saved on Windows reads the same', () => {
  const saved = join(tempFolder(), 'cert.pem')
  writeFileSync(saved, `\ufeff${ca.replaceAll('\n', '\r\n')}`, 'utf16le')
  expect(readKeyPair(saved, tlsKey, expect.unreachable).cert).toBe(ca)
})

test.each([
  [{ tlsCert }, /^--tls-cert: needs --tls-key$/],
  [{ tlsCert: `${tlsCert}.gone`, tlsKey }, /^--tls-cert: \S+ does not exist$/],
  [{ tlsCert: tlsKey, tlsKey: tlsCert }, /^--tls-cert: \S+ is not a PEM certificate$/],
  [{ tlsCert, tlsKey: tlsCert }, /^--tls-key: \S+ is not a PEM private key without a passphrase$/],
  [{ tlsCert, tlsKey: certificate('other').keyFile }, /^--tls-key: \S+ is not the key of the certificate in \S+$/],
  [{ tlsProxy: 'true' }, /^--tls-proxy: must be addresses/],
])('bad setting %# is named in one line', async (settings, line) => {
  await expect(startService({ data: tempFolder(), httpPort: 0, mqttPort: 0, ...settings })).rejects.toThrow(line)
})
