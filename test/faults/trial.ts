// One `hullwatch serve` with a publisher before it, and the reckoning after a fault.
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, vi } from 'vitest'
import { Database } from '../../services/store/database.ts'
import { Ledger } from '../../services/store/ledger.ts'
import { until } from '../support/processes.ts'
import { hullwatch, startChildService, startTestService } from '../support/service.ts'
import { Publisher } from './publisher.ts'
import { eventId, eventsIn, readingId, readingsIn, runsIn, type Shift } from './shift.ts'
import { isReady, revive } from './support.ts'

const NOTHING_AMISS = { lost: [], doubled: [], foreign: [] }

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 200 })

/** By identity: what was sent and is not there, what is there twice, and what is there but was never sent. */
export function compare(sent: string[], stored: string[]) {
  const [wanted, seen] = [new Set(sent), new Set<string>()]
  const doubled = stored.filter((id) => seen.has(id) || !seen.add(id))
  return { lost: sent.filter((id) => !seen.has(id)), doubled, foreign: stored.filter((id) => !wanted.has(id)) }
}

/** Read-only and short, so that recovering from a kill is left to the service. */
export function peek<T>(service, read: (db: Database) => T): T {
  const db = new Database(service.data, { readonly: true })
  try {
    return read(db)
  } finally {
    db.close()
  }
}

export const readingsStored = (service): number => peek(service, (db) => db.sql('SELECT max(id) FROM journal').pluck().get() ?? 0)
const ledgerOf = (service, kind: string) => peek(service, (db) => new Ledger(db).after(0, [kind], -1))

/** Looks far more often than `until`, so that a fault can strike within a few commits. */
export async function untilStored(service, readings: number): Promise<void> {
  await until(async () => {
    for (let look = 0; look < 200; look++) {
      if (readingsStored(service) >= readings) return true
      await sleep(1)
    }
  })
}

async function storedIds(service): Promise<string[]> {
  const ids = [ledgerOf(service, 'event').map(({ body }) => eventId(body))]
  for (const series of peek(service, (db) => db.sql('SELECT asset, sensor, quantity FROM series').all())) {
    const { count, points } = await service.json(`/series?${new URLSearchParams({ ...series, points: 100_000 })}`)
    expect(points).toHaveLength(count)
    ids.push(points.map(([ts, value]) => readingId(series.asset, series.sensor, series.quantity, ts, value)))
  }
  return ids.flat()
}

/** Each run's record, and the alarms of its failed rules. The revision is left out: it counts how often the run was reviewed. */
async function outcomesOf(service, shift: Shift) {
  const outcomes = []
  for (const id of runsIn(shift.messages)) {
    const { revision: _, ...record } = await service.json(`/runs/${id}`)
    const failed = record.findings.filter(({ status }) => status === 'fail').map(({ rule }) => rule)
    const alarms = peek(service, (db) => db.sql('SELECT rule FROM alarms WHERE run = ? ORDER BY rule').pluck().all(id))
    outcomes.push({ ...record, alarms: alarms.filter((rule) => failed.includes(rule)) })
  }
  return outcomes
}

async function prepare(service, shift: Shift, { site = 'main', mqttUrl }: { site?: string; mqttUrl?: string } = {}) {
  await until(() => isReady(service))
  for (const yard of shift.yards) await service.json('/apply', yard)
  return new Publisher(service.mqttUrl, site, mqttUrl ? {} : { username: 'gateway', password: service.token.device })
}

async function playUndisturbed(shift: Shift) {
  const service = await startTestService()
  const publisher = await prepare(service, shift)
  await publisher.deliver(shift.messages)
  publisher.close()
  const outcomes = await outcomesOf(service, shift)
  await service.close()
  expect(outcomes.map(({ verdict }) => verdict)).toEqual(expect.arrayContaining(['conforming', 'nonconforming']))
  expect(outcomes.flatMap(({ alarms }) => alarms)).not.toEqual([])
  return outcomes
}

const played = new Map<Shift, ReturnType<typeof playUndisturbed>>()

export function undisturbed(shift: Shift) {
  if (!played.has(shift)) played.set(shift, playUndisturbed(shift))
  return played.get(shift)
}

async function influxRows(influxUrl: string, site: string, measurement: string) {
  const query = new URLSearchParams({ db: 'hullwatch', epoch: 'ms', q: `SELECT * FROM "${measurement}" WHERE site = '${site}'` })
  const [{ series: [{ columns, values }] = [{ values: [] }] }] = (await (await fetch(`${influxUrl}/query?${query}`)).json()).results
  return values.map((row) => Object.fromEntries(row.flatMap((value, index) => (value === null ? [] : [[columns[index], value]]))))
}

async function influxIds(influxUrl: string, site: string): Promise<string[]> {
  const [readings, runs, alarms] = await Promise.all(['reading', 'run', 'alarm'].map((name) => influxRows(influxUrl, site, name)))
  return [
    ...readings.flatMap(({ time, asset, sensor, site: _, ...fields }) =>
      Object.entries(fields).map(([quantity, value]) => readingId(asset, sensor, quantity, time, value)),
    ),
    ...runs.map(verdictId),
    ...alarmIds(alarms),
  ]
}

const verdictId = ({ id, revision, verdict }): string => `${id} ${revision} ${verdict}`

/** An alarm can change without changing its state, so its changes are numbered. */
function alarmIds(changes): string[] {
  const counts = new Map()
  return changes.map(({ id, state }) => `alarm ${id} ${state} ${counts.set(id, (counts.get(id) ?? 0) + 1).get(id)}`)
}

export async function startTrial(shift: Shift, options = {}, env = {}) {
  const service = await startChildService({ influxBucket: 'hullwatch', ...options }, env)
  const publisher = await prepare(service, shift, options)
  const acknowledgedIds = () => [...readingsIn(publisher.acknowledged), ...eventsIn(publisher.acknowledged)]
  const tally = async () => compare(acknowledgedIds(), await storedIds(service))

  /** An outside broker acknowledges before the service has the message. */
  async function caughtUp(): Promise<void> {
    await publisher.deliver()
    await eventually(async () => expect((await tally()).lost).toEqual([]))
  }

  async function expectInInflux(influxUrl: string, refused: string[]): Promise<void> {
    const bodies = (kind) => ledgerOf(service, kind).map(({ body }) => body)
    const sent = () => [...readingsIn(publisher.acknowledged), ...bodies('verdict').map(verdictId), ...alarmIds(bodies('alarm'))]
    const forwarded = async () => compare(sent(), await influxIds(influxUrl, options.site ?? 'main'))
    await eventually(async () => expect(await forwarded()).toEqual({ ...NOTHING_AMISS, lost: refused }))
  }

  async function stopAndVerify(): Promise<void> {
    publisher.close()
    await service.stop()
    expect(await hullwatch(['verify', service.data])).toMatchObject({ code: 0 })
  }

  return {
    service,
    publisher,
    tally,
    caughtUp,
    stopAndVerify,
    revive: () => revive(service),

    /** Ends the trial, and gives its counts. `refused` are the readings that InfluxDB was made to turn down. */
    async expectIntact({ influxUrl = '', refused = [] } = {}) {
      await caughtUp()
      const { lost, doubled, foreign } = await tally()
      expect({ lost, doubled, foreign }).toEqual(NOTHING_AMISS)
      const [readings, events] = [readingsIn(publisher.acknowledged).length, eventsIn(publisher.acknowledged).length]
      expect([publisher.acknowledged.length, readingsStored(service)]).toEqual([shift.messages.length, readings])
      // Asking for a run would review it, so the service must first have finished by itself.
      await until(() => peek(service, (db) => !db.sql('SELECT 1 FROM runs WHERE stale').get()))
      const outcomes = await outcomesOf(service, shift)
      expect(outcomes).toEqual(await undisturbed(shift))
      if (influxUrl) await expectInInflux(influxUrl, refused)
      expect((await service.json('/rejects')).items).toHaveLength(refused.length)
      await stopAndVerify()
      return { readings, events, runs: outcomes.length, resent: publisher.resent, lost: lost.length, doubled: doubled.length }
    },
  }
}

/** A list in so many parts of about one size. */
export const inParts = <T>(items: T[], parts: number): T[][] =>
  Array.from({ length: parts }, (_, part) =>
    items.slice(Math.floor((part * items.length) / parts), Math.floor(((part + 1) * items.length) / parts)),
  )
