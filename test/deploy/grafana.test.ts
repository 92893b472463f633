import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { ASSET_QUANTITIES } from '../../rules/quantities.ts'
import { ROOT } from '../../scripts/run.js'
import { needs, startInfluxd } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding } from '../support/yard.ts'

const { panels, templating } = JSON.parse(readFileSync(join(ROOT, 'deploy/grafana/hullwatch.json'), 'utf8'))
const start = Date.now() - 3 * 3_600_000
const EVERY_VALUE = 20

describe.skipIf(needs('influxd'))('the Grafana dashboard, on what the service wrote to InfluxDB', () => {
  let influxd

  /** The rows of a query, with its variables filled in as Grafana would. */
  async function rows(query, chosen = {}) {
    const variables = { site: 'main', asset: '.*', timeFilter: `time >= ${start}ms and time <= now() + 1m`, __interval: '1m', ...chosen }
    const q = query.replace(/\$(\w+)/g, (_, name) => variables[name])
    const { results, error } = await (await fetch(`${influxd.url}/query?${new URLSearchParams({ db: 'hullwatch', q })}`)).json()
    expect(error ?? results[0].error).toBeUndefined()
    return (results[0].series ?? []).flatMap(({ columns, values, tags }) =>
      values.map((row) => ({ ...tags, ...Object.fromEntries(columns.map((column, i) => [column, row[i]])) })),
    )
  }
  const queryOf = (title) => panels.find((panel) => panel.title === title).targets[0].query

  beforeAll(async () => {
    influxd = await startInfluxd()
    const service = await startTestService({ influxUrl: influxd.url })
    const run = moulding({ start, vessel: 'H-1', powder: [1] })
    const kinds = Object.keys(ASSET_QUANTITIES)
    await service.json('/apply', { ...run.yard, assets: [...run.yard.assets, ...kinds.map((kind) => ({ id: kind, kind }))] })
    for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
    for (const kind of kinds)
      await service.publish(kind, 'readings', Object.fromEntries(ASSET_QUANTITIES[kind].map((quantity) => [quantity, EVERY_VALUE])))
  })

  it.each(panels.filter(({ type }) => type === 'timeseries').map(({ title }) => title))('draws each quantity of "%s"', async (title) => {
    const quantities = /\^\((.*?)\)/.exec(queryOf(title))[1].split('|')
    for (const column of quantities.flatMap((quantity) => [`min_${quantity}`, `max_${quantity}`]))
      await expect.poll(async () => (await rows(queryOf(title))).map((row) => row[column])).toContain(EVERY_VALUE)
  })

  it('lists verdicts and alarm changes', async () => {
    const verdict = { id: 'R-1', revision: 1, verdict: 'nonconforming', vessel: 'H-1', asset: 'oven-a', failed_rules: 'roto.powder' }
    await expect.poll(() => rows(queryOf('Verdicts'))).toMatchObject([verdict])
    const alarm = { state: expect.any(String), priority: expect.any(String), rule: 'roto.powder', message: expect.any(String) }
    await expect.poll(() => rows(queryOf('Alarm changes'))).toContainEqual(expect.objectContaining(alarm))
  })

  it('offers the sites and assets, and every panel follows the choice', async () => {
    const offered = async (variable) => (await rows(templating.list.find(({ name }) => name === variable).query)).map(({ value }) => value)
    await expect.poll(() => offered('site')).toEqual(['main'])
    await expect.poll(() => offered('asset')).toEqual([...Object.keys(ASSET_QUANTITIES), 'oven-a'].sort())
    for (const { title } of panels)
      for (const chosen of [{ site: 'north' }, { asset: 'oven' }]) expect(await rows(queryOf(title), chosen), title).toEqual([])
  })
})
