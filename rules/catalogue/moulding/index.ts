import type { Rule } from '../../rule.ts'
import { cooling } from './cooling.ts'
import { otherStages } from './other-stages.ts'
import { peakAir } from './peak-air.ts'
import { powder } from './powder.ts'
import { rotation } from './rotation.ts'
import { temperature } from './temperature.ts'
import { time } from './time.ts'

export const MOULDING_RULES: Rule[] = [powder, temperature, time, cooling, otherStages, rotation, peakAir]
