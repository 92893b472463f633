import { DateTime } from 'luxon'
import type { Demo } from '../../simulators/demo/calendar.ts'
import { demoDocument } from '../../simulators/demo/document.ts'
import { demoYard } from '../../simulators/demo/yard.ts'
import { playOverMqtt } from '../../simulators/mqtt.ts'
import type { Service } from '../service.ts'
import { acknowledgeHistory, doPaperwork } from './demo-paperwork.ts'

const ACTOR = 'demo'
/** For a machine that keeps UTC, as servers and containers do. Its weather is like the simulated yard's. */
const FALLBACK_TIMEZONE = 'Pacific/Auckland'

interface Options {
  seed: string
  signal: AbortSignal
  /** Called once the history is in. */
  onOpen(): void
}

export function demoAt(now: number, timezone: string, seed: string): Demo {
  return { seed, timezone, now, midnight: DateTime.fromMillis(now, { zone: timezone }).startOf('day').toMillis() }
}

/** Registers the simulated yard, enters its month of history, and then keeps it at work until the signal. */
export async function runYard(service: Service, { seed, signal, onOpen }: Options): Promise<void> {
  const { core, tokens, mqttUrl } = service
  const demo = demoAt(Date.now(), localTimezone(), seed)
  core.apply(demoDocument(demo), ACTOR)
  const broker = { url: mqttUrl, password: tokens.create({ name: 'Simulated yard', role: 'device' }, ACTOR) }
  const { history, live } = demoYard(demo)
  await playOverMqtt(history.splice(0), broker, { site: core.site, signal })
  if (!signal.aborted) await doPaperwork(core, demo)
  const onCaughtUp = (): void => {
    acknowledgeHistory(core)
    onOpen()
  }
  if (!signal.aborted) await playOverMqtt(live(Date.now()), broker, { site: core.site, signal, onCaughtUp })
}

function localTimezone(): string {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions()
  return timeZone?.includes('/') && !timeZone.startsWith('Etc/') ? timeZone : FALLBACK_TIMEZONE
}
