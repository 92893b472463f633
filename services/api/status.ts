import { topicOf } from '../../ingest/topics.ts'
import type { Transport } from '../../ingest/transport.ts'
import { type Alarm, isActive, isUnacked, PRIORITIES } from '../../rules/alarm.ts'
import type { Core } from '../core.ts'

/** A stack light's controller has little memory. The counts still cover every alarm. */
const MAX_LISTED = 10

export function statusOf(asset: string, open: Alarm[]): object {
  const rank = (alarm: Alarm): number => PRIORITIES.indexOf(alarm.priority) + (isActive(alarm.state) ? 0 : PRIORITIES.length)
  const alarms = open.filter((alarm) => alarm.asset === asset).sort((a, b) => rank(a) - rank(b))
  const active = alarms.filter(({ state }) => isActive(state))
  return {
    asset,
    state: active.length > 0 ? 'alarm' : 'ok',
    priority: active[0]?.priority ?? null,
    active: active.length,
    unacked: alarms.filter(({ state }) => isUnacked(state)).length,
    alarms: alarms.slice(0, MAX_LISTED).map(({ id, rule, state, priority }) => ({ id, rule, state, priority })),
  }
}

/** Keeps each asset's retained alarm summary current, and returns the function that stops doing so. */
export function publishStatus(core: Core, transport: Transport): () => void {
  const sent = new Map<string, string>()
  const publish = (assets: string[]): void => {
    const open = core.alarms.open()
    for (const asset of assets) {
      const payload = JSON.stringify(statusOf(asset, open))
      if (sent.get(asset) === payload) continue
      transport.publish(topicOf(core.site, asset, 'status'), payload, true)
      sent.set(asset, payload)
    }
  }
  const publishAll = (): void => publish(core.yard.assets.all().map(({ id }) => id))
  publishAll()
  const stops = [core.bus.on('alarm', ({ asset }) => core.yard.assets.get(asset) && publish([asset])), core.bus.on('yard', publishAll)]
  return () => {
    for (const stop of stops) stop()
  }
}
