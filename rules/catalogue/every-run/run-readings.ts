import { pointName } from '../../coverage.ts'
import { type Decided, type Exclusion, inForce } from '../../exclusion.ts'
import { round } from '../../numbers.ts'
import { QUANTITIES } from '../../quantities.ts'
import type { Reading } from '../../reading.ts'
import { type Check, defineRule } from '../../rule.ts'
import type { Run } from '../../run.ts'
import { clockOf, dayOf, iso } from '../../time.ts'
import { EVERY_PROCESS, unknown, warn } from '../checks.ts'

/** A failing probe can give thousands. */
const MAX_LISTED = 200
const MAX_TOLD = 3

const when = (ts: number, { timezone }: Run): string => `${dayOf(ts, timezone)} ${clockOf(ts, timezone)}`
const signed = ({ by, at, reason }: Decided, run: Run): string => `by ${by} on ${when(at, run)} (${reason})`

function glitchCheck(glitches: Reading[], run: Run): Check {
  const told = glitches
    .slice(0, MAX_TOLD)
    .map((one) => `${pointName(one)}, ${round(one.value, 2)} ${QUANTITIES[one.quantity].unit} at ${when(one.ts, run)}`)
  const lead = glitches.length === 1 ? 'A lone, impossible reading counts' : `${glitches.length} lone, impossible readings count`
  return {
    ...warn(`${lead} as a sensor fault and a gap: ${told.join('; ')}${glitches.length > MAX_TOLD ? '; and others' : ''}`),
    set_aside: glitches
      .slice(0, MAX_LISTED)
      .map(({ asset, sensor, quantity, ts }) => ({ cause: 'sensor_fault', asset, sensor, quantity, from: iso(ts), to: iso(ts) })),
  }
}

function exclusionCheck(exclusion: Exclusion, run: Run): Check {
  const { asset, sensor, quantity = null, from, to, withdrawn } = exclusion
  const what = quantity ? pointName({ sensor, quantity }) : `sensor ${sensor}`
  const said = `Readings of ${what} from ${when(from, run)} to ${when(to, run)} were excluded ${signed(exclusion, run)}`
  if (withdrawn) return warn(`${said}, and put back ${signed(withdrawn, run)}`)
  return { ...warn(said), set_aside: [{ cause: 'excluded', asset, sensor, quantity, from: iso(from), to: iso(to) }] }
}

function liftedCheck(run: Run, lifted: NonNullable<Run['lifted']>): Check {
  const accepted = run.acceptances?.findLast(
    ({ exclusions, rules }) =>
      inForce(run.exclusions).every(({ id }) => exclusions.includes(id)) && lifted.every(({ id }) => rules.includes(id)),
  )
  const said = `With the excluded readings the run fails: ${lifted.map(({ title }) => title).join(', ')}`
  return accepted
    ? warn(`${said}. The change was accepted ${signed(accepted, run)}`)
    : {
        ...unknown(`${said}. QA has yet to accept that change, on the run's page`),
        details: { would_fail: lifted.map(({ id }) => id).join(' ') },
      }
}

export const runReadings = defineRule({
  id: 'run.readings',
  title: 'Readings set aside',
  clause: 'Yard',
  processes: EVERY_PROCESS,
  window: "All of the run's evidence, if any of it is set aside",
  waivable: false,
  limits: {},
  requirement: () => 'Readings that are not judged are named, and a failure that an exclusion removes is accepted by QA (yard)',
  interpretation:
    'A reading that is set aside stays stored and charted, and counts as a gap for every rule. That is a lone reading which physics rules out, or one in a stretch that QA has excluded. If the run fails a rule with the excluded readings and not without them, this finding is unknown until QA accepts the change with a reason.',
  priority: 'medium',
  advice: 'Check the probe and its connector. QA decides whether the exclusion stands.',
  plan(run) {
    const { glitches = [], exclusions = [], lifted } = run
    const checks = [
      ...exclusions.map((exclusion) => exclusionCheck(exclusion, run)),
      ...(glitches.length > 0 ? [glitchCheck(glitches, run)] : []),
      ...(lifted ? [liftedCheck(run, lifted)] : []),
    ]
    // The finding tells only the checks of its own status, and what was excluded must be told while the run is held too.
    const status = checks.some((check) => check.status === 'unknown') ? 'unknown' : 'warn'
    return checks.length > 0 ? { checks: checks.map((check) => ({ ...check, status })) } : undefined
  },
})
