import { expect, test } from 'vitest'
import type { Disposition, VesselFacts } from '../../../rules/vessel/facts.ts'
import { judgeVessel } from '../../../rules/vessel/judge.ts'
import { entered, hull, LOOKED_AT, moulded, signed } from './support.ts'

const disposed = (facts: VesselFacts, kind: Disposition['kind']): VesselFacts => ({
  ...facts,
  dispositions: [...facts.dispositions, { ...signed(), kind, reason: 'Agreed', covers: judgeVessel(facts).blockers }],
})
const inspected = (facts: VesselFacts, input: object): VesselFacts => ({ ...facts, inspections: [...facts.inspections, entered(input)] })
function standing(facts: VesselFacts) {
  const { state, verdict } = judgeVessel(facts)
  return `${state} ${verdict}`
}
const light = hull({ runs: [moulded({ powder: [27] })] })
const flawed = hull({}, { kind: 'visual', passed: false })

test('a concession covers the failure as it was, and no worse or other one', () => {
  const conceded = disposed(light, 'concession')
  expect(standing(light)).toBe('on_hold nonconforming')
  expect(standing(conceded)).toBe('ready conceded')
  expect(standing(JSON.parse(JSON.stringify(conceded)))).toBe('ready conceded')
  expect(standing({ ...conceded, runs: [moulded({ powder: [26.9] })] })).toBe('on_hold nonconforming')
  expect(standing({ ...conceded, runs: [moulded({ powder: [27], offset: () => 6 })] })).toBe('on_hold nonconforming')
})

test('a second, smaller excursion is not covered by the concession for the first', () => {
  const spiked = (...seconds: number[]) => moulded({ offset: ({ s }) => (seconds.includes(s) ? 9 - seconds.indexOf(s) : 0) })
  const conceded = disposed(hull({ runs: [spiked(100)] }), 'concession')
  expect(standing({ ...conceded, runs: [spiked(100, 300)] })).toBe('on_hold nonconforming')
})

test('missing evidence holds a vessel until it is conceded', () => {
  const unweighed = hull({ runs: [moulded({ powder: [] })] })
  expect(standing(unweighed)).toBe('on_hold incomplete')
  expect(standing(disposed(unweighed, 'concession'))).toBe('ready conceded')
})

test('no concession covers work that is outstanding', () =>
  expect(standing(disposed(hull({ runs: [moulded({ until_s: 100 })] }), 'concession'))).toBe('in_production in_progress'))

test('an aborted run holds its vessel, even after a good one', () => {
  const again = hull({ runs: [moulded({ end: 'run.aborted' }), moulded({ id: 'R-2' })] })
  expect(judgeVessel(again).blockers).toMatchObject([{ key: 'finding/roto.cooling/R-1' }, { key: 'aborted/R-1' }])
  expect(standing(disposed(again, 'scrap'))).toBe('scrapped nonconforming')
})

test('a later pass erases no failure, and verifies only a repair recorded before it', () => {
  expect(standing(inspected(flawed, LOOKED_AT))).toBe('on_hold nonconforming')
  const repaired = disposed(inspected(flawed, LOOKED_AT), 'repair')
  expect(standing(repaired)).toBe('on_hold nonconforming')
  expect(standing(inspected(repaired, { ...LOOKED_AT, inspected_at: '2026-05-11T12:00:00Z' }))).toBe('on_hold nonconforming')
  expect(standing(inspected(repaired, LOOKED_AT))).toBe('ready repaired')
})

test("the repair of a run's finding needs a passed re-inspection that names it", () => {
  const repaired = disposed(light, 'repair')
  const reinspection = { kind: 'reinspection', repair: repaired.dispositions[0]?.id }
  expect(standing(inspected(repaired, LOOKED_AT))).toBe('on_hold nonconforming')
  expect(standing(inspected(repaired, { ...reinspection, passed: false }))).toBe('on_hold nonconforming')
  expect(standing(inspected(repaired, { ...reinspection, passed: true }))).toBe('ready repaired')
})
