import type { StandingRule } from '../../rule.ts'

export const MIN_AIR_C = 18
export const MAX_HUMIDITY_PCT = 80

export const zoneAirTemp: StandingRule = {
  id: 'zone.air_temp',
  title: 'Lamination zone too cold',
  clause: 'BKI-FRP 6.C.3.3',
  window: 'At all times',
  requirement: `The air in a lamination zone is at least ${MIN_AIR_C} °C`,
  kinds: ['lamination_zone'],
  quantity: 'air_temp_c',
  range: () => ({ low: MIN_AIR_C }),
  covers: ['lam.preheat', 'lam.air_temp', 'lam.cure', 'lam.temp_swing'],
  priority: 'high',
  advice: 'Close the doors and check the heating. Start no lay-up until the zone has been warm for 24 h.',
}

export const zoneHumidity: StandingRule = {
  id: 'zone.humidity',
  title: 'Lamination zone too humid',
  clause: 'BKI-FRP 6.C.3.4',
  window: 'At all times',
  requirement: `Relative humidity in a lamination zone is at most ${MAX_HUMIDITY_PCT} %`,
  kinds: ['lamination_zone'],
  quantity: 'rh_pct',
  range: () => ({ high: MAX_HUMIDITY_PCT }),
  covers: ['lam.humidity', 'lam.condensation'],
  priority: 'high',
  advice: 'Stop laying up, close the doors and run the dehumidifier or the heating.',
}
