import type { Alarm } from '../../rules/alarm.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { Reading } from '../../rules/reading.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Role } from '../auth/roles.ts'
import type { BusEvents } from '../bus.ts'
import type { SystemFault } from '../health/status.ts'

export type { Role }

/** Who is signed in. */
export interface User {
  name: string
  role: Role
}

/** Whoever came with a token has no password to change. */
export type SignedIn = User & { has_password?: boolean }

/** Everything a live page needs to start from. It replaces whatever the page held before. */
export interface Snapshot {
  site: string
  timezone: string
  /** The service's clock, ISO 8601, for a screen whose own clock is wrong. */
  now: string
  user: User
  assets: Asset[]
  /** The open runs, and the last run of each moulder and welding station. */
  runs: RunSummary[]
  /** The alarms that are not `cleared`: in a flood, the most urgent 500. */
  alarms: Alarm[]
  /** The newest reading of each series. */
  latest: Reading[]
  /** What is wrong with the service itself. */
  faults: SystemFault[]
}

export interface ServerEvents {
  snapshot(snapshot: Snapshot): void
  alarm(alarm: Alarm): void
  faults(faults: SystemFault[]): void
  run(run: RunSummary): void
  vessel(vessel: BusEvents['vessel']): void
  readings(readings: Reading[]): void
  /** The service's clock in epoch milliseconds, once a second, so that a page can tell a quiet floor from a dead network. */
  pulse(now: number): void
}

export interface ClientEvents {
  /** Replaces the assets whose readings this connection gets. A new connection watches none. */
  watch(assets: string[], done?: () => void): void
}

/** An error answer, after RFC 9457. */
export interface ProblemDocument {
  type: string
  title: string
  status: number
  detail: string
  errors?: { path: string; message: string }[]
}
