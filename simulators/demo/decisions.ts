import type { DispositionInput } from '../../rules/vessel/schemas.ts'

/** What QA made of the month's faulty vessels. Those not listed are still on hold. */
export const DISPOSITIONS: Record<string, DispositionInput> = {
  'SIM-M1-0027': { kind: 'scrap', reason: 'Simulated: the stern is scorched and brittle' },
  'SIM-M1-0034': {
    kind: 'concession',
    reason: 'Simulated: demoulded early, but the hull measures true on the checking jig',
    approval_reference: 'SIM-CONCESSION-1',
  },
  'SIM-F1-0002': {
    kind: 'concession',
    reason: 'Simulated: damp air during the cure, but the laminate has reached its full hardness',
    approval_reference: 'SIM-CONCESSION-2',
  },
  'SIM-W1-0012': { kind: 'repair', reason: 'Simulated: the cold length of the keel seam is cut out and made good' },
}

/** The hull whose offcut stands for its laminate schedule and crew, one for each recipe. */
export const SAMPLED_HULLS = ['SIM-F1-0001', 'SIM-F1-0004']
