import type { Rule } from '../../rule.ts'
import { airTemp } from './air-temp.ts'
import { catalyst } from './catalyst.ts'
import { condensation } from './condensation.ts'
import { cure } from './cure.ts'
import { hold } from './hold.ts'
import { humidity } from './humidity.ts'
import { instruments } from './instruments.ts'
import { plies } from './plies.ts'
import { plyInterval } from './ply-interval.ts'
import { preheat } from './preheat.ts'
import { resinTemp } from './resin-temp.ts'
import { tempSwing } from './temp-swing.ts'

export const LAMINATION_RULES: Rule[] = [
  preheat,
  airTemp,
  humidity,
  tempSwing,
  condensation,
  cure,
  hold,
  catalyst,
  resinTemp,
  plies,
  plyInterval,
  instruments,
]
