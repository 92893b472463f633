import { z } from 'zod'
import { topicOf } from '../../ingest/topics.ts'
import type { Transport } from '../../ingest/transport.ts'
import { ALARM_STATES, type Alarm, assetsOf, isAudible, isUnacked, PRIORITIES } from '../../rules/alarm.ts'
import type { Core } from '../core.ts'

/** A stack light's controller has little memory. The counts still cover every alarm. */
const MAX_LISTED = 10

function lightOf(gravest: Alarm | undefined): 'green' | 'amber' | 'red' {
  if (!gravest) return 'green'
  return gravest.priority === 'critical' || gravest.priority === 'high' ? 'red' : 'amber'
}

export const AssetStatus = z.object({
  asset: z.string(),
  state: z.enum(['ok', 'alarm']),
  light: z.enum(['green', 'amber', 'red']),
  horn: z.boolean(),
  priority: z.enum(PRIORITIES).nullable(),
  active: z.int(),
  unacked: z.int(),
  shelved: z.int(),
  alarms: z.array(z.object({ id: z.string(), rule: z.string(), state: z.enum(ALARM_STATES), priority: z.enum(PRIORITIES) })),
})

/** `waiting` are the asset's alarms that are over but not yet acknowledged. A shelved alarm is counted, and drives nothing. */
export function statusOf(asset: string, allActive: Alarm[], waiting: { alarms: Alarm[]; count: number }): z.infer<typeof AssetStatus> {
  const here = allActive.filter((alarm) => assetsOf(alarm).includes(asset))
  const active = here.filter(({ shelved }) => !shelved).sort((a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority))
  return {
    asset,
    state: active.length > 0 ? 'alarm' : 'ok',
    light: lightOf(active[0]),
    horn: active.some(isAudible),
    priority: active[0]?.priority ?? null,
    active: active.length,
    unacked: active.filter(({ state }) => isUnacked(state)).length + waiting.count,
    shelved: here.length - active.length,
    alarms: [...active, ...waiting.alarms].slice(0, MAX_LISTED).map(({ id, rule, state, priority }) => ({ id, rule, state, priority })),
  }
}

/** Keeps each asset's retained alarm summary current, and returns the function that stops doing so. */
export function publishStatus(core: Core, transport: Transport): () => void {
  const sent = new Map<string, string>()
  const publish = (assets: string[]): void => {
    const active = core.alarms.active()
    for (const asset of assets) {
      const payload = JSON.stringify(statusOf(asset, active, core.alarms.table.waitingOn(asset, MAX_LISTED)))
      if (sent.get(asset) === payload) continue
      transport.publish(topicOf(core.site, asset, 'status'), payload, true)
      sent.set(asset, payload)
    }
  }
  const publishAll = (): void => publish(core.yard.assets.all().map(({ id }) => id))
  publishAll()
  // A silence may just have let go of assets that it no longer names.
  const onAlarm = ({ asset, assets }: Alarm): void => (assets ? publishAll() : publish(core.yard.assets.get(asset) ? [asset] : []))
  const stops = [core.bus.on('alarm', onAlarm), core.bus.on('yard', publishAll)]
  return () => {
    for (const stop of stops) stop()
  }
}
