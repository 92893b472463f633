import { canonicalJson } from '../../rules/canonical.ts'
import type { RuleText } from '../../rules/rule.ts'
import type { VesselFacts } from '../../rules/vessel/facts.ts'
import type { VesselJudgement } from '../../rules/vessel/judge.ts'
import { isQuarantine } from '../../rules/vessel/quarantine.ts'
import type { Alarms } from '../monitor/alarms.ts'
import { SYSTEM, sha256 } from '../store/ledger.ts'
import type { Entries } from './entries.ts'
import { reasonsOf } from './record.ts'

export const RELEASE_IN_DOUBT: RuleText = {
  id: 'vessel.released',
  title: 'Released vessel in doubt',
  clause: 'Yard',
  window: 'After release',
  priority: 'high',
  advice: "Tell QA, and stop the vessel's delivery. Its record shows what changed: put that right, or record a disposition.",
}

/** Keeps a released vessel's flag and alarm in step with its judgement. Call it in the transaction that settles the vessel. */
export function followFlag({ id, release }: VesselFacts, judgement: VesselJudgement, entries: Entries, alarms: Alarms): void {
  const [run] = release?.runs ?? []
  if (!run) return
  const reasons = judgement.flagged ? reasonsOf(judgement) : []
  if (canonicalJson(reasons) === canonicalJson(entries.all('vessel_flag', id).at(-1)?.reasons ?? [])) return
  entries.add('vessel_flag', id, { reasons }, SYSTEM)
  // A quarantine has one alarm for its whole lot.
  const own = judgement.flagged ? reasonsOf({ blockers: judgement.blockers.filter((check) => !isQuarantine(check)) }) : []
  // An amendment can leave two released vessels with the same first run, so each cause names its vessel.
  const causes = own.map((reason) => `${id}\n${sha256(reason)}`)
  const about = { asset: run.asset, run: run.id }
  const message = `Released vessel ${id} is in doubt. ${own.slice(0, 3).join('. ')}`
  const at = Date.now()
  if (causes.length > 0) alarms.raise({ ...about, rule: RELEASE_IN_DOUBT, causes, at, message, restate: true })
  alarms.clear({ ...about, rule: RELEASE_IN_DOUBT.id }, at, (cause) => cause.startsWith(`${id}\n`) && !causes.includes(cause))
}
