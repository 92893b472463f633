import { once } from 'node:events'
import { connect } from 'node:net'
import { afterEach, beforeAll, expect, it } from 'vitest'
import { until } from '../support/processes.ts'
import { type ChildService, startChildService } from '../support/service.ts'
import { workbookParts, zipOf } from '../support/workbook.ts'
import { range, reading, storedNumbers, TOPIC, YARD } from './support.ts'

const MIB = 1024 * 1024
const MAX_RSS_MIB = 400

let service: ChildService
let good = 0

beforeAll(async () => {
  service = await startChildService(
    {},
    { NODE_OPTIONS: `--max-old-space-size=200 --import ${new URL('./report-peak.mjs', import.meta.url)}` },
  )
  await service.json('/apply', YARD)
  await service.publish('m1', 'readings', reading(good++))
})

/** The most that the child has ever held, as of a report made after this call. */
async function peakMib(): Promise<number> {
  const reports = () => [...service.output().matchAll(/peak_kib=(\d+)\n/g)]
  const { length } = reports()
  return Number((await until(() => reports()[length + 1]))[1]) / 1024
}

afterEach(async () => {
  await service.publish('m1', 'readings', reading(good++))
  expect(await storedNumbers(service)).toEqual(range(0, good))
  expect(await peakMib()).toBeLessThan(MAX_RSS_MIB)
})

const lastReason = async () => (await service.json('/rejects?limit=1')).items[0]?.reason
const nested = (depth: number) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`

async function refusalOf(path: string, body, type = 'application/json') {
  const response = await service.request(path, { method: 'POST', body, headers: { 'content-type': type } })
  return `${response.status} ${await response.text()}`
}

it('an MQTT packet of 200 MB is refused without being buffered', async () => {
  const text = (value: string) => Buffer.concat([Buffer.from([0, value.length]), Buffer.from(value)])
  const login = Buffer.concat([text('MQTT'), Buffer.from([4, 0xc2, 0, 60]), text('bulky'), text('plc'), text(service.token.device)])
  const socket = connect(Number(new URL(service.mqttUrl).port), '127.0.0.1')
  socket.write(Buffer.concat([Buffer.from([0x10, login.length]), login]))
  await once(socket, 'data')
  const before = await peakMib()
  // A PUBLISH of 100 × 128³ bytes, which is 200 MiB.
  socket.write(Buffer.concat([Buffer.from([0x30, 0x80, 0x80, 0x80, 100]), text(TOPIC)]))
  const chunk = Buffer.alloc(MIB, 'x')
  for (const sent of range(1, 199)) {
    if (!socket.write(chunk)) await once(socket, 'drain')
    if (sent === 2) expect(await until(lastReason)).toMatch(/1 MiB/)
  }
  socket.destroy()
  expect((await peakMib()) - before).toBeLessThan(100)
})

it.each([
  ['over 1 MiB', 'x'.repeat(MIB + 1), /1 MiB/],
  ['nested 17 deep', nested(17), /16/],
  ['nested 100,000 deep', nested(100_000), /16/],
  ['with an id of 129 characters', { sensor: 's'.repeat(129), mould_temp_c: 1 }, /128/],
  ['from 1999', { ts: '1999-12-31T23:59:59Z', mould_temp_c: 1 }, /year 2000/],
  ['from the future', { ts: Date.now() + 20 * 60_000, mould_temp_c: 1 }, /5 minutes/],
])('a message %s is refused by the name of the limit', async (_, payload, limit) => {
  await service.publish('m1', 'readings', payload)
  expect(await lastReason()).toMatch(limit)
})

it.each([
  ['over 1 MiB', JSON.stringify({ timezone: 'x'.repeat(MIB) }), /^413 .*1 MiB/],
  ['nested 100,000 deep', nested(100_000), /^4\d\d .*16/],
  ['with an id of 129 characters', JSON.stringify({ assets: [{ id: 'a'.repeat(129), kind: 'store' }] }), /^4\d\d .*128/],
])('a JSON body %s is refused by the name of the limit', async (_, body, limit) => {
  expect(await refusalOf('/apply', body)).toMatch(limit)
})

it('a file over 50 MiB is refused', async () => {
  expect(await refusalOf('/assets/m1/imports', Buffer.alloc(50 * MIB + 1), 'text/csv')).toMatch(/^413 .*50 MiB/)
})

it('a workbook over 250 MiB unpacked is refused', async () => {
  const workbook = await zipOf({ ...workbookParts({ Log: '' }), 'xl/worksheets/sheet0.xml': Buffer.alloc(251 * MIB, ' ') })
  expect(await refusalOf('/assets/m1/imports', workbook, 'application/octet-stream')).toMatch(/^4\d\d .*250 MiB/)
})

it('the newest 100,000 rejects are kept, and the rest counted', async () => {
  for (const _ of range(0, 101)) await service.publish('m1', 'readings', range(0, 1000))
  const { total, dropped } = await service.json('/rejects?limit=1')
  expect([total - dropped, dropped > 0]).toEqual([100_000, true])
})

it('a series past 20,000 is refused', async () => {
  for (const thousand of range(0, 20))
    await service.publish(
      'm1',
      'readings',
      range(thousand * 1000, 1000).map((number) => ({ sensor: `s${number}`, mould_temp_c: 100 })),
    )
  expect(await lastReason()).toMatch(/20,?000 series/)
})
