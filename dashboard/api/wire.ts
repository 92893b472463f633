import type { Alarm } from '../../rules/alarm.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { Reading } from '../../rules/reading.ts'
import type { Asset } from '../../rules/schemas/asset.ts'

export type Role = 'admin' | 'supervisor' | 'qa' | 'auditor' | 'viewer' | 'device'
export interface Snapshot {
  site: string
  timezone: string
  now: string
  user: { name: string; role: Role }
  assets: Asset[]
  runs: RunSummary[]
  alarms: Alarm[]
  latest: Reading[]
}
export interface ServerEvents {
  snapshot(snapshot: Snapshot): void
  alarm(alarm: Alarm): void
  run(run: RunSummary): void
  readings(readings: Reading[]): void
}
export interface ClientEvents {
  watch(assets: string[]): void
}
