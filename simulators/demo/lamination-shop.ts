import type { LaminationRecipe } from '../../rules/schemas/lamination-recipe.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../rules/time.ts'
import { climate, type Spell } from '../climate/climate.ts'
import { ROOMS, type Room } from '../climate/rooms.ts'
import { layup } from '../lamination/layup.ts'
import { FISHER, hotCured } from '../lamination/recipes.ts'
import { GLASS_LOT, RESIN_LOT } from '../lots.ts'
import type { Stream } from '../stream.ts'
import { type Demo, HISTORY_DAYS, shiftTime, vesselId } from './calendar.ts'

const WARMEST_HOUR = 15
/** Old readings are sparse, to keep the start quick. */
const HISTORY_INTERVAL_S = 1200
const LIVE_INTERVAL_S = 10

export function rooms(demo: Demo): Stream[] {
  const { seed, now } = demo
  const live = now - 30 * MINUTE_MS
  const logged = (asset: string, room: Room, spells: Spell[], days = HISTORY_DAYS): Stream =>
    climate({
      asset,
      room,
      seed,
      spellAt: (ts) => spells.findLast(({ from }) => from <= ts),
      start: live - days * DAY_MS,
      warmest: shiftTime(demo, 0, WARMEST_HOUR),
      interval_s: (ts) => (ts < live ? HISTORY_INTERVAL_S : LIVE_INTERVAL_S),
    })
  return [
    logged('bay-1', ROOMS.shop, [
      { fault: 'rainy-spell', from: shiftTime(demo, 24, 2) },
      { fault: 'flat-battery', from: shiftTime(demo, 12, 18) },
    ]),
    // Mended some hours ago, so the bay is still warming through and not yet fit to laminate in.
    logged('bay-2', ROOMS.shop, [{ fault: 'failed-heater', from: now - 30 * HOUR_MS }], 7),
    logged('resin-store', ROOMS.store, [{ fault: 'failed-chiller', from: shiftTime(demo, 18, 6) }]),
    logged('hdpe-stock', ROOMS['hdpe-stock'], [], 7),
  ]
}

export function laminationShop(demo: Demo): Stream[] {
  const morning = (daysAgo: number): number => shiftTime(demo, daysAgo, 8)
  const hulls: { start: number; recipe?: LaminationRecipe }[] = [
    { start: morning(29) },
    { start: morning(25) },
    { start: morning(21) },
    { start: morning(17), recipe: hotCured('oven-1') },
    { start: morning(13) },
    { start: morning(9) },
    { start: morning(5), recipe: hotCured('oven-1') },
    { start: demo.now - 22 * HOUR_MS },
    { start: demo.now - 95 * MINUTE_MS },
  ]
  return hulls.map(({ start, recipe = FISHER }, index) => {
    const vessel = vesselId('F1', index + 1)
    const ticket = { run: `${vessel}-L`, vessel, mould: 'SIM-F1', crew: 'SIM-CREW-A', lots: [RESIN_LOT.id, GLASS_LOT.id] }
    return layup({ asset: 'bay-1', seed: demo.seed, start, ticket, fault: 'none', recipe })
  })
}
