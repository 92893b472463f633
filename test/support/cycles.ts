/** Simulated moulding cycles, one after another on one arm, with a shop's ordinary variation. */
import { iso } from '../../rules/time.ts'
import { moulding } from '../../simulators/moulding/moulder.ts'
import { played } from '../../simulators/moulding/played.ts'
import { START } from './yard.ts'

/** The messages of each cycle. */
export function cycleMessages({ machine, cycles, faults = ['none'], seed = 'test', interval_s = 5, start = START, asset = 'arm' }) {
  const all = []
  for (const message of moulding({ asset, machine, seed, start, interval_s, faults, cycles })) {
    if (message.body.type === 'run.started') all.push([])
    all.at(-1).push(message)
  }
  return all
}

/** Each as the rules see it. */
export const simulatedCycles = ({ recipe, ...options }) =>
  cycleMessages(options).map((messages) => played(messages, options.machine, recipe))

/** As a controller publishes them: one MQTT message each. */
export const published = (messages) =>
  messages.map(({ asset, channel, ts, body }) => ({
    topic: `hullwatch/main/${asset}/${channel}`,
    payload: JSON.stringify({ ...body, ts: iso(ts) }),
  }))

/** The same in two messages: all the readings, then all the events. */
export const batchesOf = (messages) =>
  ['readings', 'events'].map((channel) => ({
    topic: `hullwatch/main/${messages[0].asset}/${channel}`,
    payload: JSON.stringify(messages.filter((message) => message.channel === channel).map(({ ts, body }) => ({ ...body, ts }))),
  }))
