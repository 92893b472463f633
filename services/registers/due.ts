import { calibrationsDue, DUE_RULES, type Due, lotDue, qualificationsDue, sectioningDue } from '../../rules/catalogue/standing/due.ts'
import { dayOf, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { allMoulds, isLaminationMould } from './moulds.ts'

function allDue(core: Core, today: string): Due[] {
  const { lots, welders, assets } = core.yard
  return [
    ...lots.all().flatMap((lot) => lotDue(lot, today)),
    ...welders.all().flatMap((welder) => qualificationsDue(welder, today)),
    ...assets.all().flatMap((asset) => calibrationsDue(asset, today)),
    ...allMoulds(core).flatMap((mould) => sectioningDue(mould.id, mould).filter(() => !isLaminationMould(core, mould.id))),
  ]
}

/** Brings the alarms into line with the registers. It keeps no state of its own, so a restart changes nothing. */
function sweep(core: Core): void {
  const { alarms } = core
  const now = Date.now()
  const groups = new Map<string, Due[]>()
  for (const due of allDue(core, dayOf(now, core.yard.timezone))) {
    const key = `${due.rule.id} ${due.about}`
    groups.set(key, [...(groups.get(key) ?? []), due])
  }
  core.db.transaction(() => {
    for (const alarm of alarms.active()) {
      if (!DUE_RULES.some(({ id }) => id === alarm.rule)) continue
      const still = groups.get(`${alarm.rule} ${alarm.asset}`) ?? []
      alarms.clear(alarm, now, (cause) => !still.some((due) => due.cause === cause))
    }
    for (const dues of groups.values()) {
      const { rule, about: asset } = dues[0] as Due
      const words = { message: dues.map(({ message }) => message).join('. '), sensors: dues.flatMap(({ sensor }) => sensor ?? []) }
      alarms.raise({ rule, asset, run: null, causes: dues.map(({ cause }) => cause), at: now, restate: true, ...words })
      alarms.reword({ rule: rule.id, asset, run: null }, words)
    }
  })
}

/** Keeps the `due.*` alarms current, and returns the function that stops doing so. */
export function watchDue(core: Core): () => void {
  let soon: NodeJS.Timeout | undefined
  function check(): void {
    clearTimeout(soon)
    soon = undefined
    try {
      sweep(core)
    } catch (error) {
      core.log.error({ err: error }, 'The due dates could not be checked')
    }
  }
  /** A burst of changes gives one sweep. */
  function checkSoon(): void {
    soon ??= setTimeout(check, SECOND_MS).unref()
  }
  check()
  const timer = setInterval(check, MINUTE_MS).unref()
  const stopListening = core.bus.on('yard', checkSoon)
  return () => {
    stopListening()
    clearInterval(timer)
    clearTimeout(soon)
  }
}
