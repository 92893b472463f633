import { expect, it, onTestFinished, vi } from 'vitest'
import { iso } from '../../rules/time.ts'
import { MODELS } from '../../simulators/models.ts'
import { MACHINES } from '../../simulators/moulding/machines.ts'
import { pagesOf } from '../services/records/read-pdf.ts'
import { expectSound, openPage } from '../support/browser.ts'
import { cycleMessages } from '../support/cycles.ts'
import { needs, startInfluxd, startMosquitto, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'

/** Moves both of this process's clocks on, or the service would take it for the time being set. */
function skippingClock() {
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true })
  const monotonic = performance.now.bind(performance)
  let skipped_ms = 0
  vi.spyOn(performance, 'now').mockImplementation(() => monotonic() + skipped_ms)
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks())
  return (ts) => {
    skipped_ms += ts - Date.now()
    vi.setSystemTime(ts)
  }
}

it.skipIf(needs('mosquitto', 'influxd', 'chromium', 'pdftotext'))(
  'a simulated two-shot cycle from a cold mould goes from MQTT and the tablet to InfluxDB and a conforming record',
  async () => {
    const [mosquitto, influxd] = await Promise.all([startMosquitto(), startInfluxd()])
    const service = await startTestService({ mqttUrl: mosquitto.url, influxUrl: influxd.url, influxBucket: 'floor' })
    await until(async () => (await fetch(`${service.url}/readyz`)).ok)
    await service.json('/apply', MODELS['two-shot'].yard('arm'))
    const page = await openPage(service.link('supervisor').replace('/#', '/work/arm#'), { viewport: { width: 1024, height: 768 } })
    const button = (name) => page.getByRole('button', { name, exact: true })

    const [messages] = cycleMessages({ machine: MACHINES['two-shot'], cycles: 1, interval_s: 10, start: Date.now() + 60_000 })
    const [{ body: ticket }] = messages
    const skipTo = skippingClock()
    let sent = 0
    async function reach(ts) {
      const due = messages.filter((message) => message.channel === 'readings' && message.ts <= ts).slice(sent)
      sent += due.length
      skipTo(ts)
      if (due.length === 0) return
      await service.publish(
        'arm',
        'readings',
        due.map(({ ts, body }) => ({ ...body, ts: iso(ts) })),
      )
      await until(() => service.core.readings.latest('arm').some((latest) => latest.ts === due.at(-1).ts))
    }

    await reach(messages[0].ts - 30_000)
    await service.publish('arm', 'events', { ...ticket, ts: Date.now() })
    await until(() => service.json(`/runs/${ticket.run}`))
    for (const { ts, body } of messages.filter(({ channel }) => channel === 'events').slice(1)) {
      const weighing = body.type === 'powder.weighed'
      await reach(weighing ? ts - 15_000 : ts)
      await page.reload()
      if (weighing) {
        await page.getByText(`· lot ${body.lot}`).waitFor()
        await page.getByLabel('Powder added').fill(String(body.powder_kg))
        await button('Record the weighing').click()
        await page.getByText('Enough').waitFor()
        await expectSound(page)
      } else if (body.phase) {
        await button(`Start ${body.phase.replace('_', ' ')}`).waitFor()
        skipTo(ts)
        await button(`Start ${body.phase.replace('_', ' ')}`).click()
        await until(async () => (await service.json(`/runs/${ticket.run}`)).phases.at(-1)?.name === body.phase)
      } else {
        await button('End the run').click()
        await page.getByRole('dialog').getByRole('button', { name: 'End the run' }).click()
      }
    }
    await page.getByText('Conforming', { exact: true }).first().waitFor()

    const run = await service.json(`/runs/${ticket.run}`)
    const said = (rule) => run.findings.find((finding) => finding.rule === rule).message
    expect(said('roto.powder')).toMatch(/Shot \d \(skin\).*kg was weighed/)
    const ask = async (q) =>
      (await (await fetch(`${influxd.url}/query?${new URLSearchParams({ db: 'floor', q })}`)).json()).results[0].series?.[0].values[0][1]
    const stored = messages.filter(({ body }) => body.mould_temp_c !== undefined)
    await expect.poll(() => ask('SELECT count(mould_temp_c) FROM reading')).toBe(stored.length)
    expect(await ask('SELECT first(mould_temp_c) FROM reading')).toBeLessThan(33)
    const hull = `/vessels/${ticket.vessel}`
    await service.json(`${hull}/inspections`, { kind: 'marking', passed: true, material_plate: true })
    await service.json(`${hull}/inspections`, { kind: 'visual', passed: true })
    const pdf = Buffer.from(await (await service.request(`${hull}/record.pdf`)).arrayBuffer())
    const pages = pagesOf(pdf)
    expect(pages[0]).toMatch(/Conforming.*advisory/is)
    expect(pages.join()).toMatch(/Shot 2 \(foam\)/)
  },
  120_000,
)
