import type { Quarantine, VesselCheck, VesselRule } from './facts.ts'

export const quarantineMessage = ({ lot, reason }: Quarantine): string => `Lot ${lot} is in quarantine: ${reason}`

export const quarantine: VesselRule = {
  id: 'lot.quarantine',
  title: 'Quarantined lot',
  clause: 'Yard',
  window: 'While a lot is in quarantine',
  requirement: 'No lot that went into the vessel is in quarantine',
  interpretation:
    'A quarantine puts the material in doubt, so the check is unknown and no run verdict changes. No concession or repair covers it: QA lifts the quarantine, or scraps the vessel.',
  check: ({ quarantines = [] }) =>
    quarantines.map((held) => ({ key: `quarantine/${held.lot}`, status: 'unknown', message: quarantineMessage(held) })),
}

export const isQuarantine = ({ rule }: Pick<VesselCheck, 'rule'>): boolean => rule === quarantine.id
