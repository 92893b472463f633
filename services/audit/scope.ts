import type { AuditGap, Period, RunRef, Subject } from '../../rules/audit/schemas.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { Window } from '../../rules/reading.ts'
import type { Asset, Sensor } from '../../rules/schemas/asset.ts'
import { dayOf } from '../../rules/time.ts'
import { firstInstantOf, lastInstantOf } from '../registers/stays.ts'
import type { Snapshot } from '../workers/snapshot.ts'

const MAX_RUNS = 20

/** What each check looks at. `days` and `window` are the period, cut off at the present. */
export interface Scope extends Snapshot {
  zone: string
  now: number
  days: Period
  window: Window
  /** The runs that started in the period, oldest first. */
  runs: RunSummary[]
}

export interface Checked {
  checked: string
  gaps: AuditGap[]
}

export const windowOf = ({ from, to }: Period, zone: string): Window => ({ from: firstInstantOf(from, zone), to: lastInstantOf(to, zone) })

export function scopeOf(store: Snapshot, { from, to }: Period, now: number): Scope {
  const zone = store.yard.timezone
  const today = dayOf(now, zone)
  const whole = windowOf({ from, to }, zone)
  const runs = store.db
    .sql<{ summary: string }>('SELECT summary FROM runs WHERE started_at BETWEEN :from AND :to ORDER BY started_at, id')
    .all(whole)
    .map(({ summary }): RunSummary => JSON.parse(summary))
  return { ...store, zone, now, runs, days: { from, to: to < today ? to : today }, window: { ...whole, to: Math.min(whole.to, now) } }
}

export function gap(subject: Subject, message: string, runs: RunRef[] = [], when: { from?: string; to?: string } = {}): AuditGap {
  const shown = runs.slice(0, MAX_RUNS).map(({ id, vessel }) => ({ id, vessel }))
  return { subject, message, from: when.from, to: when.to, runs: shown, run_count: runs.length }
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`

/** The runs whose verdict draws on an asset's readings during a window. */
export function runsRelyingOn({ db }: Scope, asset: string, window: Window): RunRef[] {
  const select = `SELECT id, vessel FROM run_windows JOIN runs ON id = run
    WHERE run_windows.asset = :asset AND to_ts >= :from AND from_ts <= :to ORDER BY started_at, id`
  return db.sql<RunRef>(select).all({ asset, ...window })
}

/** The first reading of an asset, or of one of its sensors. */
export function firstHeard({ readings }: Scope, asset: string, sensor?: string): number {
  const series = readings.latest(asset).filter((key) => key.sensor === (sensor ?? key.sensor))
  return Math.min(...series.map((key) => readings.earliest(key)))
}

export const firstRelied = ({ db }: Scope, asset: string): number =>
  db.sql<{ ts: number | null }>('SELECT min(from_ts) AS ts FROM run_windows WHERE asset = ?').get(asset)?.ts ?? Infinity

/** When a listed sensor served. With no `installed`, it began when it was first listed, heard or needed by a run. */
export function serviceOf(scope: Scope, asset: Asset, { id, installed, removed }: Sensor): Window {
  const to = Math.min(scope.now, removed ? lastInstantOf(removed, scope.zone) : Infinity)
  if (installed) return { from: firstInstantOf(installed, scope.zone), to }
  const listed = scope.yard.assets.history(asset.id).find(({ body }) => body.sensors?.some((sensor) => sensor.id === id))
  return { from: Math.min(listed?.at ?? Infinity, firstHeard(scope, asset.id, id), firstRelied(scope, asset.id)), to }
}
