import type { StandingRule } from '../../rule.ts'

const STORE_RANGE_C = [10, 18] as const
const MAX_HDPE_C = 80

export const storeTemp: StandingRule = {
  id: 'store.temp',
  title: 'Store too warm or too cold',
  clause: 'BKI-FRP 6.C.2.1, 2.2',
  window: 'At all times',
  requirement: `A resin or catalyst store is at ${STORE_RANGE_C.join('–')} °C, unless the asset gives the maker's range`,
  interpretation:
    "The maker's range replaces the class range, even where it is wider. Every excursion and gap shows on each lot that was in the store at the time; it does not change a run's verdict.",
  kinds: ['store'],
  quantity: 'air_temp_c',
  range: ({ temp_range_c: [low, high] = [...STORE_RANGE_C] }) => ({ low, high }),
  priority: 'medium',
  advice: "Shut the door and check the store's cooling or heating. Ask QA whether the lots in it need a test before use.",
}

export const hdpeServiceTemp: StandingRule = {
  id: 'hdpe.service_temp',
  title: 'HDPE too hot',
  clause: 'Tasneef Sec.2 2.1.1',
  window: 'At all times',
  requirement: `The surface of HDPE stock and structure is at most ${MAX_HDPE_C} °C`,
  interpretation:
    'The clause asks that the material stay within its long-term service temperature while it is being built with. The surface is judged, since dark plate in the sun runs far hotter than the air.',
  kinds: ['hdpe_area'],
  quantity: 'surface_temp_c',
  range: () => ({ high: MAX_HDPE_C }),
  priority: 'high',
  advice: 'Shade the material or move it from the heat, and have QA check it for distortion.',
}
