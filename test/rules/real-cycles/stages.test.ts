import { describe, expect, it } from 'vitest'
import { MouldingRecipe } from '../../../rules/schemas/moulding-recipe.ts'
import { FOAM, SOUND_WEIGHINGS, staged, stagedRecipe } from '../../support/staged.ts'
import { POWDER } from '../../support/yard.ts'
import { departures, finding, judged, losing, quiet, statusTable } from '../judging.ts'

/** A stage that is cut short or runs on keeps to its own curve, so that only its time is at fault. */
const lasting = (seconds, more = {}) => staged({ seconds, ...more })

describe("a recipe's own stages", () => {
  statusTable('roto.time', [
    ['all as approved', staged(), 'pass'],
    ['one shot a minute long', lasting({ foam: 360 }), 'pass'],
    ['one shot 61 s long', lasting({ foam: 361 }), 'fail'],
    ['two shots that are each 40 s long', lasting({ skin: 440, foam: 340 }), 'fail'],
    ['one long and the other as short', lasting({ skin: 470, foam: 230 }), 'fail'],
  ])
  statusTable('roto.stages', [
    ['a pre-heat 61 s long', lasting({ 'pre-heat': 181 }), 'fail'],
    ['an hour of waiting, with nothing heard', lasting({ wait: 3600 }), 'pass'],
  ])

  it('does not conform with a stage left out', () => {
    expect(judged(staged(losing('foam'))).verdict).not.toMatch(/^conforming/)
  })

  it.each([
    ['a name of its own with no kind', 1, { counts_as: undefined }, /counts_as: is required/],
    ['a class name that counts as something else', 3, { name: 'cooling' }, /must be cooling, as its name says/],
    ['heating for at least a time', 1, { at_least: true }, /is not for a heating stage/],
    ['cooling of no length', 5, { duration_s: 0 }, /must be more than 0/],
  ])('refuses %s', (_, index, change, message) => {
    const recipe = stagedRecipe()
    const { error } = MouldingRecipe.safeParse({ ...recipe, phases: recipe.phases.with(index, { ...recipe.phases[index], ...change }) })
    expect(error?.issues.map(({ path, message }) => `${path.at(-1)}: ${message}`).join()).toMatch(message)
  })
})

describe('cooling for at least a time', () => {
  const waiting = { seconds: { mist: 1000 }, speed: ({ s }) => (s >= 1700 ? 0 : 1), offset: ({ s }) => (s >= 1700 ? (1700 - s) / 30 : 0) }
  statusTable('roto.cooling', [
    ['then standing in the mould', staged(waiting), 'pass'],
    ['then standing with the probe unplugged', staged({ ...waiting, ...quiet('keel', 1700, 9999) }), 'pass'],
    ['a second less', lasting({ mist: 399 }), 'fail'],
  ])
})

describe('cooling until a probe is at 80 °C', () => {
  // The curve gets there 320 s into the mist.
  const recipe = stagedRecipe({ until: { sensor: 'keel', below_c: 80 } })
  statusTable('roto.cooling', [
    ['ended soon after', lasting({ mist: 335 }, { recipe }), 'pass'],
    ['left for an hour', lasting({ mist: 3600 }, { recipe }), 'pass'],
    ['ended by the PLC between two readings', lasting({ mist: 320 }, { recipe }), 'warn'],
    ['ended at 90 °C', lasting({ mist: 280 }, { recipe }), 'fail'],
  ])

  it('is not ended by a glitch', () => {
    const glitched = lasting({ mist: 200 }, { recipe, offset: ({ s }) => (s === 1400 ? -135 : 0) })
    expect(departures(judged(glitched))).toEqual({ 'roto.cooling': 'fail', 'run.readings': 'warn' })
  })

  it('fails a mist that never came, however long the mould then stood', () => {
    const dry = lasting({ mist: 3600 }, { recipe, offset: ({ phase, t }) => (phase === 'mist' ? Math.min(t, 800 - t) / 10 : 0) })
    expect(finding('roto.temperature', dry).status).toBe('fail')
  })
})

describe('shots', () => {
  const [skin, foam] = SOUND_WEIGHINGS
  const weighing = (...weighed) => staged({ weighed })
  const foamLot = { lot: FOAM.id }
  statusTable('roto.powder', [
    ['each 1 % light', weighing([10, 19.8, skin[2]], [400, 9.9, foamLot]), 'pass'],
    ['both weighed before the cycle, foam first', weighing([5, 10, { ...foamLot, shot: 2 }], skin), 'pass'],
    ['the foam in two bags', weighing(skin, [300, 6, foamLot], [310, 4, foamLot]), 'pass'],
    ['light foam beside a heavy skin', weighing([10, 20.2, skin[2]], [400, 9.8, foamLot]), 'fail'],
    ['the foam topped up after it began', weighing(skin, [400, 9, foamLot], [600, 1, foamLot]), 'fail'],
    ['the foam weighed during cooling', weighing(skin, [1100, 10, foamLot]), 'unknown'],
    ['the next hull weighed during cooling', weighing(skin, foam, [1100, 20, skin[2]]), 'warn'],
    ['the skin weighed twice, and no foam', weighing(skin, [20, 10, skin[2]]), 'unknown'],
    [
      'a skin from a lot of another grade',
      staged({ lot: { type: 'HDPE', grade: 'HDPE', density_g_cm3: 0.958, melt_index_g_10min: 0.45, stated_melt_index_g_10min: 0.45 } }),
      'fail',
    ],
    ['a skin from the foam, which is made on the same grade', weighing([10, 20, { ...foamLot, shot: 1 }], foam), 'fail'],
    ['foam from a lot that is not registered as foam', weighing(skin, [400, 10, { lot: POWDER.id }]), 'unknown'],
  ])

  it('names the shot', () => {
    expect(finding('roto.powder', weighing(skin, [400, 9.8, foamLot])).message).toBe(
      'Shot 2 (foam): Only 9.8 kg was weighed for a charge of 10 kg; the least allowed is 9.9 kg',
    )
  })
})

describe('an arm that may rest for 30 s', () => {
  const limits = { 'roto.rotation': { longest_rest_s: 30 } }
  const turning = (speed) => ({ recipe: { limits }, speed: ({ s }) => speed(s) })
  const reversing = (s) => (s % 300 === 0 ? 0 : Math.floor(s / 300) % 2 ? -1 : 1)
  statusTable('roto.rotation', [
    ['reverses', turning(reversing), 'pass'],
    ['reverses through rest with no rests allowed', { speed: ({ s }) => reversing(s) }, 'fail'],
    ['stands for 30 s across a change of stage', turning((s) => (s >= 580 && s <= 610 ? 0 : 1)), 'pass'],
    ['stands for 40 s across a change of stage', turning((s) => (s >= 580 && s <= 620 ? 0 : 1)), 'fail'],
    ['runs slow in reverse', turning((s) => (s > 300 ? -0.85 : 1)), 'fail'],
    ['runs fast for one reading', turning((s) => (s === 400 ? -1.2 : 1)), 'fail'],
    ['trips every minute', turning((s) => (s % 60 < 30 ? 0 : 1)), 'fail'],
    ['is unheard for 90 s', { recipe: { limits, max_dropout_s: 120 }, ...quiet('drive', 100, 190) }, 'unknown'],
  ])
})
