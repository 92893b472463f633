import { measured, unknown } from '../catalogue/checks.ts'
import { isBelow } from '../numbers.ts'
import { type InspectionOf, type Outcome, standing, type VesselRule } from './facts.ts'
import { gravest, inspected, outstanding } from './inspected.ts'

const TESTS = { basic: { start_kpa: 1.25, drop_kpa: 0.75 }, enhanced: { start_kpa: 2.5, drop_kpa: 1 } }

function judgeTank({ tank, test, start_kpa, drop_kpa }: InspectionOf<'air_tank'>): Outcome {
  const limits = TESTS[test]
  const tooLow = unknown(`The ${test} test of tank ${tank} began at ${start_kpa} kPa, and needs ${limits.start_kpa} kPa`)
  return gravest([
    measured(`The pressure drop of tank ${tank} in the ${test} test`, drop_kpa, 'kPa', { high: limits.drop_kpa }),
    ...(isBelow(start_kpa, limits.start_kpa) ? [tooLow] : []),
  ])
}

export const airTanks: VesselRule = {
  id: 'vessel.air_tanks',
  title: 'Air tanks',
  clause: 'BKI-TP Table A.8',
  window: 'Where fitted',
  requirement: Object.entries(TESTS)
    .map(([test, { start_kpa, drop_kpa }]) => `The ${test} test loses at most ${drop_kpa} kPa from ${start_kpa} kPa in 30 s`)
    .join('. '),
  interpretation:
    'The particulars list the tanks. Either test will do, unless they ask for the enhanced one. A test begun below its pressure proves nothing; one begun above it is held to the same drop.',
  check(facts) {
    const tests = standing(facts, 'air_tank')
    const untested = (facts.particulars.air_tanks ?? []).filter(
      ({ id, test }) => !tests.some((one) => one.tank === id && (test !== 'enhanced' || one.test === test)),
    )
    return [
      ...inspected(tests, (one) => ({ ...judgeTank(one), subject: `tank/${one.test}/${one.tank}` })),
      ...untested.map(({ id, test = 'pressure' }) => outstanding(`tank/${id}`, `Air tank ${id} is still to have its ${test} test`)),
    ]
  },
}
