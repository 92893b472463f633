import { expect, test } from 'vitest'
import { fromSnapshot, withAlarm, withReadings, withRun } from '../../dashboard/live/state.ts'

const empty = fromSnapshot({ now: '2026-05-11T00:00:00Z', assets: [], runs: [], alarms: [], latest: [] }, 0)
const ids = (items) => items.map(({ id }) => id)

test('alarms are listed by urgency, and leave once cleared', () => {
  const alarm = (id, state, priority) => ({ id, state, priority, raised_at: '2026-05-11T00:00:00Z' })
  const state = [
    alarm('over', 'cleared_unacked', 'critical'),
    alarm('seen', 'active_acked', 'critical'),
    alarm('minor', 'active_unacked', 'low'),
    alarm('major', 'active_unacked', 'high'),
  ].reduce(withAlarm, empty)
  expect(ids(state.alarms)).toEqual(['major', 'minor', 'seen', 'over'])
  expect(ids(withAlarm(state, alarm('over', 'cleared', 'critical')).alarms)).toEqual(['major', 'minor', 'seen'])
})

test('late evidence for an old run does not displace the last one', () => {
  const run = (id, hour, open) => ({ id, asset: 'oven-a', started_at: `2026-05-11T0${hour}:00:00Z`, ended_at: open ? null : 'ended' })
  const state = [run('last', 2), run('open', 3, true), run('old', 1)].reduce(withRun, empty)
  expect(ids(state.runs)).toEqual(['open', 'last'])
})

test('a late reading does not replace a newer one', () => {
  const reading = (ts) => ({ asset: 'oven-a', sensor: 'keel', quantity: 'mould_temp_c', ts, value: ts })
  expect([...withReadings(empty, [reading(2), reading(1)]).latest.values()]).toEqual([reading(2)])
})
