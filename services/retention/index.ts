import { setTimeout as sleep } from 'node:timers/promises'
import type { Core } from '../core.ts'
import { type Policy, Trimmer } from './trimmer.ts'

const FIRST_AFTER_MS = 60_000
const EVERY_MS = 6 * 3_600_000

/** Trims in the background. Returns the function that stops it. */
export function keepTrimmed(core: Core, policy: Policy): () => Promise<void> {
  const trimmer = new Trimmer(core, policy)
  const stop = new AbortController()
  const { signal } = stop
  async function run(): Promise<void> {
    for (let waitMs = FIRST_AFTER_MS; !signal.aborted; waitMs = EVERY_MS) {
      try {
        await sleep(waitMs, undefined, { signal, ref: false })
        const readings = await trimmer.pass(Date.now(), signal)
        if (readings > 0) core.log.info({ readings, days: policy.days }, 'Trimmed old readings from the local copy')
      } catch (error) {
        if (!signal.aborted) core.log.warn({ err: error }, 'Trimming stopped early, and will be tried again')
      }
    }
  }
  const running = run()
  return () => {
    stop.abort()
    return running
  }
}
