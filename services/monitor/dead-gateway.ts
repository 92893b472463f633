import { sensorSilent } from '../../rules/catalogue/standing/sensor.ts'
import { spoken } from '../../rules/time.ts'
import type { Alarms } from './alarms.ts'
import type { AssetWatch } from './asset-watch.ts'
import type { Absences } from './offline.ts'
import type { OpenRun } from './run-alarms.ts'
import { type Silent, silentOn } from './silence.ts'

const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)]

/** Whether one failure, at one moment, could have silenced both. */
const stoppedTogether = ({ stopped: a }: Silent, { stopped: b }: Silent): boolean => !!a && !!b && a.from <= b.to && b.from <= a.to

/** With no names to go by, two assets share a gateway if each has gone wholly quiet, and at the same moment. */
const shareGateway = (a: Silent, b: Silent): boolean =>
  (a.absence !== undefined && a.absence.device === b.absence?.device) ||
  (a.gateway || b.gateway ? a.gateway === b.gateway : a.wholly && b.wholly && stoppedTogether(a, b))

function wordsOf(host: string, points: Silent[]) {
  const assets = distinct(points.map(({ asset }) => asset.id))
  const [gateway, ...otherGateways] = distinct(points.map((point) => point.gateway))
  const gap_ms = Math.min(...points.map((point) => point.gap_ms))
  const names = distinct(points.map(({ name, asset }) => (assets.some((id) => id !== host) ? (asset.name ?? asset.id) : name)))
  const hint =
    gateway && otherGateways.length === 0
      ? `. Check gateway ${gateway}`
      : assets.length > 1
        ? '. Check the gateway or network that they share'
        : ''
  const reasons = distinct(points.flatMap(({ absence }) => absence?.reason ?? []))
  const lead = reasons.length > 0 ? `No reading, as ${reasons.join(' and ')}` : `No reading for more than ${spoken(gap_ms)}`
  const message = `${lead}: ${names.join(', ')}${hint}`
  return { words: { message, assets, sensors: distinct(points.flatMap(({ sensor }) => sensor ?? [])) }, limit: gap_ms / 1000 }
}

/** Sorts silent points by the asset whose alarm speaks for them. A point stays with the alarm that has it. */
function byHost(silent: Silent[], hostOf: Map<string, string>): Map<string, Silent[]> {
  const groups = new Map<string, Silent[]>()
  const add = (host: string, point: Silent) => groups.set(host, [...(groups.get(host) ?? []), point])
  for (const point of silent) if (hostOf.has(point.cause)) add(hostOf.get(point.cause) as string, point)
  for (const point of silent.filter(({ cause }) => !hostOf.has(cause))) {
    const [host = point.asset.id] = [...groups].find(([, points]) => points.some((other) => shareGateway(point, other))) ?? []
    add(host, point)
  }
  return groups
}

/** Keeps one alarm for all the required sensors that one asset, or one gateway, has lost. */
export function checkSilence(watches: [AssetWatch, OpenRun[]][], alarms: Alarms, now: number, today: string, absences: Absences): void {
  const targetOn = (asset: string) => ({ rule: sensorSilent.id, asset, run: null })
  const hostOf = new Map(watches.flatMap(([{ asset }]) => (alarms.causesOf(targetOn(asset.id)) ?? []).map((cause) => [cause, asset.id])))
  const groups = byHost(
    watches.flatMap(([watch, runs]) =>
      silentOn(watch, runs, alarms, { now, today, alarmed: hostOf, offline: absences.on(watch.asset.id) }),
    ),
    hostOf,
  )
  for (const [host, points] of groups) {
    const { words, limit } = wordsOf(host, points)
    const known = points.filter(({ cause }) => hostOf.has(cause))
    const raised_at = Date.parse(alarms.activeOn(host).find(({ rule }) => rule === sensorSilent.id)?.raised_at ?? '')
    // A slower sensor that stopped with the others is no news. One that stopped later, or that a new run needs, is.
    const quiet = points.every(
      (point) => known.includes(point) || (point.since <= raised_at && known.some((other) => stoppedTogether(point, other))),
    )
    const [causes, runs] = [distinct(points.map(({ cause }) => cause)), distinct(points.flatMap((point) => point.runs))]
    alarms.raise({ ...targetOn(host), rule: sensorSilent, ...words, causes, runs, at: now, limit, unit: 's', restate: true, quiet })
    alarms.reword(targetOn(host), words)
  }
  for (const host of distinct([...hostOf.values()]))
    alarms.clear(targetOn(host), now, (cause) => !groups.get(host)?.some((point) => point.cause === cause))
}
