import { type Alarm, isActive, isUnacked, PRIORITIES } from '../../rules/alarm.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { Reading, SeriesKey } from '../../rules/reading.ts'
import type { Snapshot } from '../../services/api/wire.ts'

export interface LiveState extends Omit<Snapshot, 'now' | 'latest'> {
  online: boolean
  /** When the connection was lost, by the service's clock. */
  lostAt: number | null
  /** The service's clock minus this device's, which on a shop floor may be far out. */
  clockOffsetMs: number
  /** The newest reading of each series, by `seriesId`. */
  latest: ReadonlyMap<string, Reading>
}

export const seriesId = ({ asset, sensor, quantity }: SeriesKey): string => JSON.stringify([asset, sensor, quantity])

/** As many as a snapshot holds, so that a screen whose alarms nobody acknowledges does not grow. */
const MAX_ALARMS = 500

/** Active before over, unacknowledged before acknowledged, then by priority, then newest first. */
const byUrgency = (a: Alarm, b: Alarm): number =>
  Number(isActive(b.state)) - Number(isActive(a.state)) ||
  Number(isUnacked(b.state)) - Number(isUnacked(a.state)) ||
  PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) ||
  b.raised_at.localeCompare(a.raised_at)

/** Open before closed, then newest first. */
const byCurrency = (a: RunSummary, b: RunSummary): number =>
  Number(b.ended_at === null) - Number(a.ended_at === null) || b.started_at.localeCompare(a.started_at)

export function fromSnapshot({ now, latest, ...snapshot }: Snapshot, deviceNow: number): LiveState {
  return {
    ...snapshot,
    assets: snapshot.assets.toSorted((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true })),
    alarms: snapshot.alarms.toSorted(byUrgency),
    runs: snapshot.runs.toSorted(byCurrency),
    latest: new Map(latest.map((reading) => [seriesId(reading), reading])),
    online: true,
    lostAt: null,
    clockOffsetMs: new Date(now).getTime() - deviceNow,
  }
}

export function withAlarm(state: LiveState, alarm: Alarm): LiveState {
  const others = state.alarms.filter(({ id }) => id !== alarm.id)
  return { ...state, alarms: alarm.state === 'cleared' ? others : [...others, alarm].sort(byUrgency).slice(0, MAX_ALARMS) }
}

/** Keeps the open runs and each asset's last closed one, so that a screen left on for weeks does not grow. */
export function withRun(state: LiveState, run: RunSummary): LiveState {
  const runs = [...state.runs.filter(({ id }) => id !== run.id), run].sort(byCurrency)
  const lastClosed = runs.find(({ asset, ended_at }) => asset === run.asset && ended_at !== null)
  return { ...state, runs: runs.filter((each) => each.asset !== run.asset || each.ended_at === null || each === lastClosed) }
}

export function withReadings(state: LiveState, readings: Reading[]): LiveState {
  const latest = new Map(state.latest)
  for (const reading of readings) {
    const id = seriesId(reading)
    if (reading.ts >= (latest.get(id)?.ts ?? 0)) latest.set(id, reading)
  }
  return { ...state, latest }
}
