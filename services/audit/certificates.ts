import { lapsesIn } from '../../rules/audit/lapses.ts'
import type { AuditGap } from '../../rules/audit/schemas.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { Window } from '../../rules/reading.ts'
import type { Asset, Calibration } from '../../rules/schemas/asset.ts'
import type { Welder, WeldMethod } from '../../rules/schemas/welder.ts'
import { dayOf } from '../../rules/time.ts'
import { type Checked, counted, firstHeard, gap, runsRelyingOn, type Scope, serviceOf, windowOf } from './scope.ts'

type Seam = RunSummary & { day: string; method: WeldMethod | undefined }

function seamsOf({ runs, yard, zone }: Scope): Seam[] {
  return runs
    .filter(({ process }) => process === 'welding')
    .map((run) => {
      const wps = run.recipe && yard.recipes.revisions(run.recipe.id).find(({ revision }) => revision === run.recipe?.revision)
      return { ...run, day: dayOf(Date.parse(run.started_at), zone), method: wps?.process === 'welding' ? wps.method : undefined }
    })
}

/** A method that a welder never held is a gap only if they used it. */
function lapsesOfWelder({ days }: Scope, { id, qualifications }: Welder, seams: Seam[]): AuditGap[] {
  return [...new Set([...qualifications, ...seams].flatMap(({ method }) => method ?? []))].flatMap((method) => {
    const held = qualifications.filter((each) => each.method === method).map((each) => ({ from: each.valid_from, until: each.valid_until }))
    const name = method.replace('_', ' ')
    return lapsesIn(days, held).flatMap((lapse) => {
      const made = seams.filter((seam) => seam.method === method && lapse.from <= seam.day && seam.day <= lapse.to)
      const message = lapse.expired ? `The ${name} qualification expired on ${lapse.expired}` : `Welded with no ${name} qualification`
      return lapse.expired || made.length > 0 ? gap({ kind: 'welder', id }, message, made, lapse) : []
    })
  })
}

function unprovable({ yard }: Scope, { welder, method }: Seam): string | undefined {
  if (welder === null) return 'The seam names no welder'
  if (!yard.welders.get(welder)) return `Welder ${welder} is not registered`
  return method ? undefined : `It has no registered WPS to check the qualification of ${welder} against`
}

export function qualificationGaps(scope: Scope): Checked {
  const [welders, seams] = [scope.yard.welders.all(), seamsOf(scope)]
  const seamsBy = ({ id }: Welder): Seam[] => seams.filter(({ welder }) => welder === id)
  const unproven = seams.flatMap((seam) => {
    const why = unprovable(scope, seam)
    return why ? gap({ kind: 'run', id: seam.id }, why, [seam], { from: seam.started_at }) : []
  })
  return {
    checked: `${counted(welders.length, 'welder')} and ${counted(seams.length, 'seam')}`,
    gaps: [...welders.flatMap((welder) => lapsesOfWelder(scope, welder, seamsBy(welder))), ...unproven],
  }
}

interface Instrument {
  asset: string
  id: string
  service: Window
  /** Undefined for a sensor that reports without being listed. */
  calibrations?: Calibration[]
}

function instrumentsOf(scope: Scope, asset: Asset): Instrument[] {
  const listed = (asset.sensors ?? []).map((sensor) => ({
    asset: asset.id,
    id: sensor.id,
    service: serviceOf(scope, asset, sensor),
    calibrations: sensor.calibrations ?? [],
  }))
  const heard = scope.readings.latest(asset.id).filter(({ sensor }) => !listed.some(({ id }) => id === sensor))
  const lastHeard = new Map(heard.sort((a, b) => a.ts - b.ts).map(({ sensor, ts }) => [sensor, ts]))
  const others = [...lastHeard].map(([id, to]) => ({ asset: asset.id, id, service: { from: firstHeard(scope, asset.id, id), to } }))
  return [...listed, ...others.sort((a, b) => a.id.localeCompare(b.id))]
}

export function calibrationGaps(scope: Scope): Checked {
  const { window, zone } = scope
  const instruments = scope.yard.assets
    .all()
    .flatMap((asset) => instrumentsOf(scope, asset))
    .map((each) => ({ ...each, from: Math.max(each.service.from, window.from), to: Math.min(each.service.to, window.to) }))
    .filter(({ from, to }) => from <= to)
  const gaps = instruments.flatMap(({ asset, id, calibrations, from, to }) => {
    const held = (calibrations ?? []).map(({ date, valid_until }) => ({ from: date, until: valid_until }))
    const missing = calibrations ? `Sensor ${id} had no calibration` : `Sensor ${id} reported, but is not listed and has no calibration`
    return lapsesIn({ from: dayOf(from, zone), to: dayOf(to, zone) }, held).map((lapse) => {
      const message = lapse.expired ? `The calibration of sensor ${id} expired on ${lapse.expired}` : missing
      return gap({ kind: 'asset', id: asset }, message, runsRelyingOn(scope, asset, windowOf(lapse, zone)), lapse)
    })
  })
  return { checked: `${counted(instruments.length, 'sensor')} in service`, gaps }
}
