// The simulated readings that every contender gets.
import { setTimeout as sleep } from 'node:timers/promises'
import { seeded } from '../../../dist/simulators/random.js'

export const PROBES = 10
export const SET_POINT_C = 200
export const moulderId = (index) => `m-${index + 1}`

const IN_FLIGHT = 1000

/** Publishes at QoS 1 to each moulder in turn, `batch` readings in a message. No two readings share a series and a time. */
export function streamOn(device, { series, batch = 1 }) {
  const moulders = series / PROBES
  const lastTs = new Float64Array(series)
  const { jitter } = seeded('stream')
  let messages = 0

  function publish() {
    const [moulder, round] = [messages % moulders, Math.floor(messages / moulders)]
    const now = Date.now()
    const readings = Array.from({ length: batch }, (_, index) => {
      const probe = (round * batch + index) % PROBES
      const slot = moulder * PROBES + probe
      lastTs[slot] = Math.max(now, lastTs[slot] + 1)
      const mould_temp_c = Math.round((SET_POINT_C + jitter(0.5)) * 100) / 100
      return { ts: new Date(lastTs[slot]).toISOString(), sensor: `tc${probe + 1}`, mould_temp_c }
    })
    messages++
    return device.publishAsync(`hullwatch/main/${moulderId(moulder)}/readings`, JSON.stringify(batch === 1 ? readings[0] : readings), {
      qos: 1,
    })
  }

  return {
    get readings() {
      return messages * batch
    },
    /** As fast as the broker takes them. */
    async flood(count) {
      for (let left = count; left > 0; left -= IN_FLIGHT) await Promise.all(Array.from({ length: Math.min(left, IN_FLIGHT) }, publish))
    },
    /** At an even rate until `isDone(sent)`. Gives the rate that it really kept. */
    async pace(perSecond, isDone) {
      const [began, first] = [performance.now(), messages]
      let last
      while (!isDone(messages - first)) {
        while (messages - first < ((performance.now() - began) * perSecond) / 1000 && !isDone(messages - first)) last = publish()
        await sleep(1)
      }
      await last
      return ((messages - first) * 1000) / (performance.now() - began)
    },
  }
}
