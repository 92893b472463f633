import type { RuleText, StandingRule } from '../../rule.ts'
import { WARNING_RULES } from '../../warnings/texts.ts'
import { DUE_RULES } from './due.ts'
import { plcNoGo, plcUnmapped } from './plc.ts'
import { sensorFault, sensorSilent } from './sensor.ts'
import { hdpeServiceTemp, storeTemp } from './storage.ts'
import { SYSTEM_RULES } from './system.ts'
import { zoneAirTemp, zoneHumidity } from './zone.ts'

export const STANDING_RULES: StandingRule[] = [zoneAirTemp, zoneHumidity, storeTemp, hdpeServiceTemp]

/** Every alarm that needs no run, as the rules page lists them. */
export const STANDING_ALARMS: (RuleText & { requirement: string })[] = [
  ...STANDING_RULES,
  sensorSilent,
  sensorFault,
  plcNoGo,
  plcUnmapped,
  ...SYSTEM_RULES,
  ...DUE_RULES,
  ...WARNING_RULES,
]
