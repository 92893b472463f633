import { atMost, type Check, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { fail, pass, unknown } from '../checks.ts'
import { listedFor, type Room } from './climate.ts'

function enoughFor(zone: Room, each_m2: number): Check {
  const { id, area_m2 } = zone.asset
  if (area_m2 === undefined) return unknown(`The area of ${id} is not registered`)
  const listed = Math.min(listedFor(zone, 'air_temp_c').length, listedFor(zone, 'rh_pct').length)
  const needed = Math.ceil(area_m2 / each_m2)
  const said = `Instruments for temperature and humidity in ${area_m2} m²: ${listed} listed, ${needed} needed`
  return { ...(listed < needed ? fail : pass)(said), value: listed, limit: needed }
}

function twoHeights(zone: Room): Check {
  const heights = listedFor(zone, 'air_temp_c').map(({ height_m }) => height_m)
  if (new Set(heights.filter((height) => height !== undefined)).size > 1) return pass('The air is recorded at two heights')
  if (heights.length > 1 && heights.includes(undefined)) return unknown('Not every instrument has its height registered')
  return fail('A large construction needs the air recorded at two heights')
}

export const instruments = defineRule({
  id: 'lam.instruments',
  title: 'Climate instruments',
  clause: 'BKI-FRP 6.C.3.6, 3.10',
  processes: ['lamination'],
  window: "The zone's register entry",
  waivable: true,
  limits: { area_m2: atMost(1500) },
  requirement: ({ area_m2 }) => `One instrument for each ${area_m2} m² or part of it, at two heights for a large construction`,
  interpretation:
    'An instrument records both temperature and humidity; a thermometer and a hygrometer count as one. One that was installed after the day on which lay-up began is neither counted nor required, though its readings are judged. The standard does not define a larger construction, so the recipe says which are.',
  priority: 'medium',
  advice: "Fit the missing instrument, and list the zone's area and each instrument with its height.",
  plan(run, { area_m2 }) {
    const { asset } = run
    if (!asset.sensors?.length) return { checks: [unknown(`No instruments are listed for ${asset.id}`)] }
    return { checks: [enoughFor(run, area_m2), ...(recipeOf(run, 'lamination')?.large ? [twoHeights(run)] : [])] }
  },
})
