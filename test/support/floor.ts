/** The real core on a temporary folder, under a virtual clock. */
import { pino } from 'pino'
import { onTestFinished, vi } from 'vitest'
import type { Alarm } from '../../rules/alarm.ts'
import { openCore } from '../../services/core.ts'
import { tempFolder } from './processes.ts'
import { type SampleMessage, START, YARD } from './yard.ts'

export function openFloor({ now = START, yard = YARD as unknown } = {}) {
  vi.useFakeTimers({ now, toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
  let skipped_ms = 0
  const monotonic = performance.now.bind(performance)
  performance.now = () => monotonic() + skipped_ms
  const data = tempFolder()
  const errors: string[] = []
  const pushed: Alarm[] = []
  const open = () => {
    const core = openCore({ data, site: 'main', log: pino({ level: 'error' }, { write: (line) => errors.push(line) }) })
    core.bus.on('alarm', (alarm) => pushed.push(alarm))
    return core
  }

  const floor = {
    core: open(),
    data,
    /** Every alarm change that was announced. */
    pushed,
    wait: (seconds: number) => void vi.advanceTimersByTime(seconds * 1000),
    /** Lets a long time pass without running its timers. Both clocks move, or it would be taken for the clock being set. */
    skipTo(ts: number) {
      skipped_ms += ts - Date.now()
      vi.setSystemTime(ts)
    },
    async send(...messages: SampleMessage[]) {
      const stored = messages.map(
        ({ topic, payload }) =>
          new Promise<void>((done) =>
            floor.core.intake.sink({ topic, payload: Buffer.from(payload), retained: false, received_at: Date.now(), actor: 'plc' }, done),
          ),
      )
      floor.core.intake.hurry()
      await Promise.all(stored)
    },
    publish: (asset: string, channel: string, payload: unknown) =>
      floor.send({ topic: `hullwatch/main/${asset}/${channel}`, payload: JSON.stringify(payload) }),
    /** Sends each one-item message when the clock reaches its time. */
    async live(messages: SampleMessage[]) {
      for (const [ts, together] of byInstant(messages)) {
        floor.wait(Math.max(0, ts - Date.now()) / 1000)
        await floor.send(...together)
      }
    },
    /** Oldest first. */
    alarms: (rule?: string) =>
      floor.core.alarms
        .list({ limit: 1000 })
        .items.filter((alarm) => alarm.rule === (rule ?? alarm.rule))
        .reverse(),
    restart(down_s = 0) {
      floor.core.close()
      floor.wait(down_s)
      floor.core = open()
    },
  }
  floor.core.apply(yard, 'qa')
  onTestFinished(() => {
    floor.core.close()
    vi.useRealTimers()
    if (errors.length > 0) throw new Error(`The core logged errors:\n${errors.slice(0, 3).join('')}`)
  })
  return floor
}

function byInstant(messages: SampleMessage[]): Map<number, SampleMessage[]> {
  const groups = new Map<number, SampleMessage[]>()
  for (const message of messages) {
    const ts = Date.parse(JSON.parse(message.payload).ts)
    groups.set(ts, [...(groups.get(ts) ?? []), message])
  }
  return groups
}
