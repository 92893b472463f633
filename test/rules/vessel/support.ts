import type { Finding } from '../../../rules/finding.ts'
import { judge } from '../../../rules/judge.ts'
import { describeRun, readRun } from '../../../rules/run.ts'
import { iso } from '../../../rules/time.ts'
import type { Inspection, VesselFacts, VesselRun } from '../../../rules/vessel/facts.ts'
import { judgeVessel } from '../../../rules/vessel/judge.ts'
import { InspectionInput } from '../../../rules/vessel/schemas.ts'
import { type MouldingOptions, moulding, START } from '../../support/yard.ts'

let entries = 0
export const signed = () => ({ id: ++entries, by: 'QA lead', at: iso(START + 86_400_000 + entries) })
export const entered = (input: object): Inspection => ({ ...InspectionInput.parse(input), ...signed() })

export function moulded(options: MouldingOptions = {}): VesselRun {
  const { facts, traces } = moulding(options)
  return { ...describeRun(readRun(facts)), ...judge(facts, traces), revision: 1 }
}

const GOOD = moulded()
const findings: Finding[] = []
export const runOf = (fields: Partial<VesselRun>): VesselRun => ({ ...GOOD, findings, mould: null, ...fields })

export const MARKED = { kind: 'marking', passed: true, material_plate: true }
export const LOOKED_AT = { kind: 'visual', passed: true }

/** A moulded hull that is ready, but for what `facts` and the further inspections change. */
export const hull = (facts: Partial<VesselFacts> = {}, ...more: object[]): VesselFacts => ({
  id: 'V-1',
  particulars: {},
  runs: [GOOD],
  inspections: [MARKED, LOOKED_AT, ...more].map(entered),
  dispositions: [],
  places: { 'R-1': { ordinal: 1, before: 0, tests: [] }, 'R-2': { ordinal: 1, before: 0, tests: [] } },
  production_lot: null,
  release: null,
  ...facts,
})

export const statuses = (facts: VesselFacts, rule: string) =>
  judgeVessel(facts)
    .checks.filter((check) => check.rule === rule)
    .map(({ status }) => status)
    .join(' ')
