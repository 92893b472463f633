import { type Check, defineRule } from '../../rule.ts'
import type { Lot } from '../../schemas/lot.ts'
import { EVERY_PROCESS, fail, pass, unknown } from '../checks.ts'
import { missingLots } from './lots.ts'

const PERISHABLE: Lot['material'][] = ['resin', 'gelcoat', 'catalyst']

function check({ id, material, expires }: Lot, day: string): Check {
  if (expires === undefined)
    return PERISHABLE.includes(material)
      ? unknown(`Lot ${id} is ${material}, but has no expiry date`)
      : pass(`Lot ${id} has no expiry date`)
  return expires < day ? fail(`Lot ${id} expired on ${expires}, and the run started on ${day}`) : pass(`Lot ${id} keeps until ${expires}`)
}

export const lotExpiry = defineRule({
  id: 'lot.expiry',
  title: 'Shelf life',
  clause: 'BKI-FRP 6.C.2.4',
  processes: EVERY_PROCESS,
  window: 'The day on which the run starts',
  waivable: true,
  limits: {},
  requirement: () => 'No lot is past its expiry date',
  interpretation:
    "The last day counts, in the yard's time zone. Resin, gelcoat and catalyst with no date are unknown; other materials need none. The clause is about FRP materials. A polyethylene lot whose maker gives a date is held to it as well (yard).",
  priority: 'high',
  advice: 'Stop using this lot, take it off the floor and tell QA.',
  plan: (run) => ({ checks: [...missingLots(run), ...run.lots.map((lot) => check(lot, run.day))] }),
})
