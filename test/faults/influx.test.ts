import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { describe, expect, it, onTestFinished } from 'vitest'
import { needs, startInfluxd, until } from '../support/processes.ts'
import { readingsIn, simulateShift } from './shift.ts'
import { isReady } from './support.ts'
import { inParts, startTrial } from './trial.ts'

/** Passes requests on to a real InfluxDB, unless `fault(body)` gives a status to answer a write with, or 'hang'. */
async function startFaultyProxy(target: string) {
  const proxy = { url: '', fault: (_body: string) => undefined }
  const server = createServer(async (request, response) => {
    try {
      const body = request.method === 'POST' ? await text(request) : undefined
      const fault = request.url.startsWith('/write') && proxy.fault(body)
      if (fault === 'hang') return
      if (fault)
        return void response.writeHead(fault, { 'content-type': 'application/json', 'retry-after': '1' }).end('{"error":"turned down"}')
      const answer = await fetch(target + request.url, { method: request.method, body })
      const headers = { 'content-type': 'application/json', 'x-influxdb-version': answer.headers.get('x-influxdb-version') }
      const answered = await answer.text()
      response.writeHead(answer.status, headers).end(answered)
    } catch {
      response.destroy()
    }
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` })
}

describe.skipIf(needs('influxd'))('InfluxDB in trouble', () => {
  it('holds up no acknowledgement while down, hanging or answering 401, 429 or 500, and gets all but the point it refuses', async () => {
    const shift = simulateShift('influx')
    const influx = await startInfluxd()
    const proxy = await startFaultyProxy(influx.url)
    const trial = await startTrial(shift, { influxUrl: proxy.url })
    const parts = inParts(shift.messages, 6)
    const recoveries = () => trial.service.output().split('Forwarding to InfluxDB again').length

    async function endure(complaint: RegExp, mend: () => unknown) {
      const [printed, before] = [trial.service.output().length, recoveries()]
      await trial.publisher.deliver(parts.shift())
      await until(() => complaint.test(trial.service.output().slice(printed)))
      expect(await isReady(trial.service)).toBe(true)
      await mend()
      await until(() => recoveries() > before)
    }

    await influx.stop('SIGKILL')
    await endure(/Cannot forward/, influx.start)
    for (const [fault, complaint] of [
      [401, /answered 401.*--influx-token/],
      [429, /answered 429/],
      [500, /answered 500/],
      ['hang', /timed out/],
    ]) {
      proxy.fault = () => fault
      await endure(complaint, () => (proxy.fault = () => undefined))
    }

    const victim = parts[0].find(({ body }) => body.sensor === 'bow')
    const line = new RegExp(`^reading,asset=${victim.asset},sensor=bow,.* ${victim.ts}$`, 'm')
    proxy.fault = (body) => line.test(body) && 400
    await trial.publisher.deliver(parts[0])
    const reject = await until(async () => (await trial.service.json('/rejects')).items[0])
    expect(reject).toMatchObject({ topic: 'influxdb', payload: expect.stringMatching(line) })
    await trial.expectIntact({ influxUrl: influx.url, refused: readingsIn([victim]) })
  })
})
