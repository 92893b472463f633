// Reads the shape of a temperature's departure from its curve.
import { phaseName } from '../catalogue/moulding/cycle.ts'
import { startPoints } from '../catalogue/moulding/start.ts'
import type { Excursion } from '../finding.ts'
import { isWithin, round } from '../numbers.ts'
import type { Trace, Window } from '../reading.ts'
import type { Band } from '../rule.ts'
import { isOpen, type Run } from '../run.ts'
import type { MouldingRecipe } from '../schemas/moulding-recipe.ts'
import { isHeating, kindOf, type MouldingPhase } from '../schemas/moulding-stage.ts'
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import { minuteOf, spanInWords } from './cause.ts'
import { type Deviation, deviationsOf, furthest, middleOf, type Off, within } from './deviation.ts'

/** Up to this, a departure is the scatter of sound cycles. */
const SCATTER_C = 2.5
/** A change this large and this fast is too quick for the whole mould. */
const STEP = { least_c: 5, least_c_per_s: 0.6 }
/** Another probe shares a departure if it goes this far the same way. The air inside follows late and faintly. */
const SHARED = { mould_temp_c: 0.4, internal_air_temp_c: 0.2, lag_ms: 8 * MINUTE_MS }
/** With the burner out a mould falls behind by this share of its fastest heating. An oven that is merely cold is far slower. */
const FLAMEOUT_SHARE = 0.3
const RATE_OVER_MS = 30 * SECOND_MS

/** The first excursion, and what was around it. */
interface Scene extends Window {
  run: Run
  recipe: MouldingRecipe
  bands: Band[]
  own: Deviation
  others: Deviation[]
  /** 1 for hot, -1 for cold. */
  side: number
  stage: MouldingPhase
}

const hotOrCold = (side: number): string => (side > 0 ? 'hot' : 'cold')
const isGoingOn = ({ run, own }: Scene, to: number): boolean => isOpen(run) && to >= (own.offs.at(-1)?.ts ?? to)
const spanOf = (scene: Scene, { from, to }: Window): string =>
  spanInWords({ from, to: isGoingOn(scene, to) ? Number.POSITIVE_INFINITY : to }, scene.run)

export function loadedWrong({ starts }: Run, { start_c }: MouldingRecipe): string | undefined {
  const start = start_c && [...(starts?.values() ?? [])].find(({ value }) => value !== undefined && !isWithin(value, ...start_c))?.value
  if (!start_c || start === undefined) return undefined
  return `Mould loaded ${hotOrCold(start - start_c[1])}: it started at ${round(start, 0)} °C, where ${start_c.join(' to ')} °C is approved`
}

function offFromTheStart({ own, others, from, side, stage, recipe }: Scene): string | undefined {
  const [first] = own.offs
  const alone = others.some(({ quantity, offs }) => quantity === own.quantity && furthest(offs.slice(0, 1), side) < SCATTER_C)
  if (stage !== startPoints(recipe).phase || first?.ts !== from || alone) return undefined
  return `Mould loaded ${hotOrCold(side)}: it started ${round(Math.abs(first.by), 0)} °C ${side > 0 ? 'above' : 'below'} its curve`
}

function spot(scene: Scene): string | undefined {
  const { own, from, to, side } = scene
  const stepAt = (index: number): { by: number; ms: number } => {
    const [before, after] = [own.offs[index - 1], own.offs[index]]
    return before && after ? { by: side * (after.by - before.by), ms: after.ts - before.ts } : { by: 0, ms: 1 }
  }
  const out = stepAt(own.offs.findIndex(({ ts }) => ts >= from))
  const back = stepAt(own.offs.findIndex(({ ts }) => ts > to))
  const returned = -back.by >= STEP.least_c
  if (out.by < STEP.least_c || (!returned && (out.by * SECOND_MS) / out.ms < STEP.least_c_per_s)) return undefined
  if (!returned && to - from > 5 * MINUTE_MS)
    return `One probe adrift: ${own.sensor} jumped by ${round(out.by, 0)} °C ${spanOf(scene, { from, to: from })} and stayed off`
  return `${side > 0 ? 'Hot' : 'Cold'} spot at ${own.sensor} ${spanOf(scene, scene)}, or that probe moved`
}

function adrift(scene: Scene): string | undefined {
  const { own, others, from, to, side } = scene
  const peers = others.filter(({ quantity }) => quantity === own.quantity)
  const hasHadTime = (own.offs.at(-1)?.ts ?? from) >= from + SHARED.lag_ms && to - from >= SHARED.lag_ms / 2
  const witnesses = peers.length > 0 ? peers : others.filter(({ quantity }) => quantity === 'internal_air_temp_c' && hasHadTime)
  const span = { from: from - MINUTE_MS, to: from + (peers.length > 0 ? 2 * MINUTE_MS : SHARED.lag_ms) }
  const size_c = furthest(within(own.offs, span), side)
  const shares = ({ offs }: Deviation): boolean => {
    const seen = within(offs, span)
    return seen.length === 0 || furthest(seen, side) >= size_c * (peers.length > 0 ? SHARED.mould_temp_c : SHARED.internal_air_temp_c)
  }
  if (witnesses.length === 0 || witnesses.some(shares)) return undefined
  const steady = witnesses.map(({ sensor }) => sensor).join(' and ')
  return `One probe adrift, or a ${hotOrCold(side)} spot beside it: ${own.sensor} ran ${hotOrCold(side)} from ${minuteOf(from, scene.run)}, and ${steady} did not`
}

function poorCooling(scene: Scene): string | undefined {
  const { own, from, side, stage, run, recipe, bands } = scene
  if (isHeating(stage)) return undefined
  const heated = bands.filter((band) => band.to < from && recipe.phases.some((one) => one.name === band.phase && isHeating(one)))
  const left = own.offs.findLast(({ ts }) => heated.some(({ to }) => ts <= to))
  if (left && side * left.by > SCATTER_C) return undefined
  const parted = own.offs.findLast(({ ts, by }) => ts < from && side * by <= SCATTER_C)?.ts ?? from
  const since = `from ${minuteOf(parted, run)}`
  if (kindOf(stage) !== 'cooling') return `The mould ran ${hotOrCold(side)} in ${phaseName(stage.name)} ${since}`
  if (side < 0) return `Cooled too fast ${since}: mist that came early, or a cold draught`
  const cause = /mist|spray|water/i.test(stage.name) ? 'No mist' : /fan|air/i.test(stage.name) ? 'Fan stopped' : 'No mist, or a fan stopped'
  return `${cause}: the mould cooled too slowly ${since}`
}

/** The fastest that the approved curves rise over two minutes, in °C for each millisecond. */
function fastestHeating({ bands, own }: Scene): number {
  const over_ms = 2 * MINUTE_MS
  const rises = bands
    .filter(({ quantity }) => quantity === own.quantity)
    .map((band) => middleOf(band, band.from + over_ms) - middleOf(band, band.from))
  return Math.max(...rises) / over_ms
}

function burnerOut(scene: Scene): string | undefined {
  const { own, from, side } = scene
  const limit = -FLAMEOUT_SHARE * fastestHeating(scene)
  if (side > 0 || limit >= 0) return undefined
  const offs = within(own.offs, { from: from - 3 * MINUTE_MS, to: from + 20 * MINUTE_MS })
  let later = 0
  let fall: Window | undefined
  for (const off of offs) {
    while ((offs[later]?.ts ?? Number.POSITIVE_INFINITY) < off.ts + RATE_OVER_MS) later++
    const end = offs[later]
    if (!end || (end.by - off.by) / (end.ts - off.ts) > limit) continue
    // A window is steep from when about half of it lies in the fall.
    if (!fall && off.ts <= from) fall = { from: (off.ts + end.ts) / 2, to: end.ts }
    else if (fall && off.ts <= fall.to) fall.to = end.ts
  }
  if (!fall) return undefined
  const lowest = within(offs, fall).reduce((a: Off, b: Off) => (b.by < a.by ? b : a))
  return `Burner out ${spanOf(scene, { from: fall.from, to: isGoingOn(scene, fall.to) ? fall.to : lowest.ts + RATE_OVER_MS / 2 })}`
}

/** `bands` are the temperature rule's, advisory ones included. */
export function thermalCause(run: Run, recipe: MouldingRecipe, bands: Band[], traces: Trace[], first: Excursion): string | undefined {
  const window = { from: Date.parse(first.from), to: Date.parse(first.to) }
  // A backup is held to the curve of the probe that it stands in for.
  const held = [...bands, ...bands.flatMap((band) => (band.backup === first.sensor ? { ...band, sensor: band.backup } : []))]
  const all = deviationsOf(held, traces)
  const own = all.find(({ sensor, quantity }) => sensor === first.sensor && quantity === first.quantity)
  const phase = bands.find(({ from, to }) => from <= window.from && window.from <= to)?.phase
  const stage = recipe.phases.find(({ name }) => name === phase)
  if (!own || !stage) return undefined
  const side = Math.sign(first.peak - first.limit)
  const scene = { ...window, run, recipe, bands, own, others: all.filter((one) => one !== own), side, stage }
  return (
    offFromTheStart(scene) ?? spot(scene) ?? adrift(scene) ?? poorCooling(scene) ?? burnerOut(scene) ?? `Oven running ${hotOrCold(side)}`
  )
}
