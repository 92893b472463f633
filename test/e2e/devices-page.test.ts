import mqtt from 'mqtt'
import { expect, onTestFinished, test } from 'vitest'
import { encode, stored, topic } from '../ingest/sparkplug/support.ts'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { YARD } from '../support/yard.ts'

const TOPIC = 'tele/shed/SENSOR'

test.skipIf(needs('chromium'))('a Tasmota sensor is bound to a new asset in a few clicks, and its earlier readings appear', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const device = await mqtt.connectAsync(service.mqttUrl, { username: 'shed', password: service.token.device, reconnectPeriod: 0 })
  onTestFinished(() => device.endAsync(true))
  const page = await openPage(service.link('qa').replace('/#', '/devices#'))
  await page.getByText('Point a device at the broker').waitFor()

  await device.publishAsync('radio/<b>7</b>', Buffer.from([0, 255, 16]), { qos: 1 })
  await device.publishAsync('hullwatch/main/loft/readings', '{"air_temp_c":14}', { qos: 1 })
  for (const Temperature of [57.2, 59])
    await device.publishAsync(TOPIC, JSON.stringify({ SHT3X: { Temperature, Humidity: 58 }, TempUnit: 'F' }), { qos: 1 })
  const unbound = page.getByRole('table', { name: 'Unbound topics' })
  await unbound.getByRole('row', { name: /tele\/shed\/SENSOR Tasmota 2/ }).waitFor()
  expect(await unbound.getByRole('row', { name: 'radio/<b>7</b>' }).innerText()).toContain('00 ff 10')
  expect(await accessibilityFaults(page)).toEqual([])

  await page.getByRole('button', { name: `Bind ${TOPIC}` }).click()
  const dialog = page.getByRole('dialog')
  await dialog.getByLabel(/^Asset/).selectOption({ label: 'New asset…' })
  await dialog.getByLabel("New asset's id").fill('shed')
  await dialog.getByLabel('Kind').selectOption('store')
  await dialog.getByLabel('Longest silence').fill('7200')
  await dialog.getByRole('status', { name: 'Preview' }).getByText('Air temperature 15.0 °C').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  await dialog.getByRole('button', { name: 'Bind', exact: true }).click()
  await page.getByText('Replayed 2 messages: 4 new readings.').waitFor()
  const { points } = await service.json('/series?asset=shed&quantity=air_temp_c')
  expect(points.map(([, value]) => value)).toEqual([14, 15])
  expect(service.core.yard.assets.get('shed').sensors).toMatchObject([{ id: 'main', max_gap_s: 7200 }])

  await page.getByRole('button', { name: 'Add asset loft' }).click()
  await dialog.getByLabel('Kind').selectOption('store')
  await dialog.getByRole('button', { name: 'Add and replay' }).click()
  await page.getByText('Replayed 1 message: 1 new reading.').waitFor()
  await expect.poll(() => unbound.getByRole('row').count()).toBe(2)

  await page.setViewportSize({ width: 390, height: 800 })
  expect(await overflowPx(page)).toBe(0)
  await page.getByRole('button', { name: /^Edit binding/ }).click()
  await dialog.getByLabel('Retired').check()
  await dialog.getByRole('button', { name: 'Save' }).click()
  await page.getByRole('table', { name: 'Bindings' }).getByText('Retired').waitFor()
  expect(service.core.yard.bindings.all()).toMatchObject([{ format: 'tasmota', topic: TOPIC, token: 'device', retired: true }])
})

test.skipIf(needs('chromium'))(
  'two Sparkplug devices of one node are bound in turn from data that has only aliases, and lose nothing',
  async () => {
    const service = await startTestService()
    await service.json('/apply', YARD)
    const node = await mqtt.connectAsync(service.mqttUrl, { username: 'edge', password: service.token.device, reconnectPeriod: 0 })
    onTestFinished(() => node.endAsync(true))
    let seq = 0
    const send = (to, metric) =>
      node.publishAsync(to, encode({ timestamp: Date.now() - 60_000 + seq, seq: seq++, metrics: [metric] }), { qos: 1 })
    await send(topic('NBIRTH'), { name: 'bdSeq', datatype: 8, longValue: 0 })
    const properties = { keys: ['engUnit'], values: [{ type: 12, stringValue: '°F' }] }
    for (const [alias, device] of ['hall', 'store'].entries()) {
      await send(topic('DBIRTH', device), { name: 'Air', alias, datatype: 9, floatValue: 59, properties })
      await send(topic('DDATA', device), { alias, floatValue: 60.8 })
    }
    const page = await openPage(service.link('qa').replace('/#', '/devices#'))
    const dialog = page.getByRole('dialog')
    async function bind(device, asset) {
      await page.getByRole('button', { name: `Bind ${topic('DDATA', device)}` }).click()
      await dialog.getByLabel(/^Asset/).selectOption(asset)
      await dialog.getByRole('button', { name: 'Take Air: 59' }).click()
      await dialog.getByLabel('Quantity').selectOption('air_temp_c')
      await dialog.getByRole('status', { name: 'Preview' }).getByText('Air temperature 16.0 °C').waitFor()
      await dialog.getByRole('button', { name: 'Bind', exact: true }).click()
      await dialog.waitFor({ state: 'detached' })
    }

    await bind('hall', 'layup-hall')
    await expect.poll(() => stored(service.core), { timeout: 30_000 }).toEqual([15, 16])
    await page.getByRole('button', { name: 'Replay all' }).click()
    await page.getByText('Replayed 1 message: 0 new readings. 2 still rejected').waitFor()
    await bind('store', 'cold-room')
    await page.getByText('Point a device at the broker').waitFor()
    expect((await service.json('/series?asset=cold-room&quantity=air_temp_c')).points.map(([, value]) => value)).toEqual([15, 16])
  },
)

test.skipIf(needs('chromium'))('a binding with every field comes back unchanged from its form', async () => {
  const service = await startTestService()
  const binding = {
    id: 'plc',
    format: 'json',
    topic: 'plc/1',
    asset: 'oven',
    sensor: 'arm',
    values: [{ path: 'tc', quantity: 'mould_temp_c', sensor: 'bow', unit: 'f', scale: 0.1, offset: -2 }],
    time_path: 'at',
    token: 'device',
    steps: { path: 'step', map: { 0: 'idle', 20: 'sintering' } },
    weighing: { path: 'net', unit: 'lb', capture: 'button', settle_s: 2, resolution_kg: 0.1, empty_kg: 1 },
  }
  await service.json('/apply', { assets: [{ id: 'oven', kind: 'moulder' }], bindings: [binding] })
  const page = await openPage(service.link('qa').replace('/#', '/devices#'))
  await page.getByRole('button', { name: 'Edit binding plc' }).click()
  await page.getByLabel('Tag value').last().fill('0')
  await page.getByRole('button', { name: 'Save' }).click()
  await page.getByText('Is the same value as an earlier one').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  await page.getByLabel('Tag value').last().fill('20')
  await page.getByRole('button', { name: 'Save' }).click()
  await page.getByText('Binding saved').waitFor()
  expect(service.core.yard.bindings.all()).toEqual([binding])
})
