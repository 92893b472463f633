// How the early warning does on whole simulated cycles, with their ordinary variation.

import { TIME_TOLERANCE_S } from '../../rules/catalogue/moulding/cycle.ts'
import { readEvidence } from '../../rules/evidence.ts'
import { judge } from '../../rules/judge.ts'
import { median } from '../../rules/numbers.ts'
import { chartedBands } from '../../rules/plan.ts'
import type { Window } from '../../rules/reading.ts'
import { readRun } from '../../rules/run.ts'
import { SECOND_MS } from '../../rules/time.ts'
import { readingsOf } from '../../rules/trace.ts'
import { Forecaster, MOULDING_PACE } from '../../rules/warnings/forecaster.ts'
import { SCENES } from '../drifts.ts'
import type { FaultName } from './faults.ts'
import { MACHINES } from './machines.ts'
import { moulding } from './moulder.ts'
import { type Played, played } from './played.ts'
import { approvedRecipe } from './recipe.ts'

const START = Date.UTC(2026, 0, 5)
const INTERVALS_S = [1, 2, 5, 10]
/** The faults that take a temperature out of its band by degrees. */
export const DRIFTS: FaultName[] = ['hot-spot', 'weak-burner', 'slow-drift', 'probe-adrift', 'no-mist']

/** The spells for which a warning stood on some probe. A spell reaches to the reading that ended it. */
function warningsIn({ facts, traces }: Played): Window[] {
  const bands = chartedBands(readEvidence(readRun(facts), traces).run).filter(({ rule }) => rule === 'roto.temperature')
  const { phases = [] } = facts.recipe?.process === 'rotomoulding' ? facts.recipe : {}
  return bands.flatMap((band) => {
    const { duration_s = 0, at_least } = phases.find(({ name }) => name === band.phase) ?? {}
    const due_at = band.from + duration_s * SECOND_MS
    const limits = { ...band, ends: { due_at, closes_at: at_least ? due_at : due_at + TIME_TOLERANCE_S * SECOND_MS } }
    const forecaster = new Forecaster(MOULDING_PACE, band.quantity)
    const spells: Window[] = []
    for (const { ts, value } of readingsOf(band, traces, band)) {
      const stood = forecaster.warning && spells.at(-1)
      if (stood) stood.to = ts
      forecaster.hear(limits, ts, value, ts)
      if (forecaster.warning && !stood) spells.push({ from: ts, to: ts })
    }
    return spells
  })
}

/** Plays `count` cycles with one of the faults and as many sound ones, over every machine, a cold start in four. */
export function scoreCycles(seed: string, count: number, faults = DRIFTS) {
  const lines = Object.values(MACHINES).map((machine) => ({ machine, recipe: approvedRecipe(machine) }))
  function cycle(index: number, fault: FaultName): Played {
    const { machine, recipe } = lines[index % lines.length] as (typeof lines)[number]
    const interval_s = INTERVALS_S[Math.floor(index / 4) % INTERVALS_S.length] as number
    const cycles = index % 4 === 0 ? 1 : 2
    const all = [
      ...moulding({ asset: 'arm', machine, seed: `${seed}/${fault}/${index}`, start: START, interval_s, faults: [fault], cycles }),
    ]
    return played(all.slice(all.findLastIndex(({ body }) => 'type' in body && body.type === 'run.started')), machine, recipe)
  }
  const each = <T>(make: (index: number) => T): T[] => Array.from({ length: count }, (_, index) => make(index))
  const leads_s = each((index) => {
    const faulty = cycle(index, faults[index % faults.length] as FaultName)
    const first = judge(faulty.facts, faulty.traces).findings.find(({ rule }) => rule === 'roto.temperature')?.excursions[0]
    if (!first) return []
    const at = Date.parse(first.from)
    return Math.max(0, ...warningsIn(faulty).flatMap(({ from, to }) => (from <= at && at <= to ? at - from : []))) / SECOND_MS
  }).flat()
  const sound = each((index) => {
    const clean = cycle(index, 'none')
    return { warned: warningsIn(clean).length > 0, conforms: judge(clean.facts, clean.traces).verdict === 'conforming' }
  })
  return {
    excursions: leads_s.length,
    warned_in_time: leads_s.filter((lead_s) => lead_s >= SCENES.moulding.lead_s).length,
    median_lead_s: Math.round(median(leads_s)),
    clean_runs: count,
    falsely_warned: sound.filter(({ warned }) => warned).length,
    conforming: sound.filter(({ conforms }) => conforms).length,
  }
}
