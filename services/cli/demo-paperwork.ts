// What the simulated yard's people would have entered over the month, through the services that the API uses.
import type { RunSummary } from '../../rules/finding.ts'
import { HOUR_MS, iso } from '../../rules/time.ts'
import type { InspectionInput } from '../../rules/vessel/schemas.ts'
import { type Demo, shiftTime } from '../../simulators/demo/calendar.ts'
import { DISPOSITIONS, SAMPLED_HULLS } from '../../simulators/demo/decisions.ts'
import { SEAMS } from '../../simulators/demo/welding-shop.ts'
import { hullInspections, seamInspections } from '../../simulators/inspections.ts'
import { POWDER_LOT } from '../../simulators/lots.ts'
import type { Core } from '../core.ts'
import { recordOnSample } from '../registers/samples.ts'
import { Attachments } from '../store/attachments.ts'

const QA = 'QA lead (simulated)'
const SUPERVISOR = 'Supervisor (simulated)'
/** Vessels finished since then wait for their inspector, and for their release. */
const INSPECTED_DAYS_AGO = 1
const RELEASED_DAYS_AGO = 4
const MAX_RUNS = 1000

export async function doPaperwork(core: Core, demo: Demo): Promise<void> {
  await fileCertificates(core)
  const runs = core.runs.list({ limit: MAX_RUNS }).items.toReversed()
  // One commit, because a slow disk would otherwise hold up the start.
  core.db.transaction(() => {
    keepSample(core)
    for (const id of new Set(runs.flatMap(({ vessel }) => vessel ?? []))) {
      const own = runs.filter(({ vessel }) => vessel === id)
      attendTo(core, demo, id, own)
    }
    // Asking for a run has it judged now, so that none of history's alarms comes after the acknowledgements.
    for (const { id } of runs) core.runs.get(id)
  })
}

export function acknowledgeHistory(core: Core): void {
  for (const { id } of core.alarms.open()) core.alarms.ack(id, SUPERVISOR, 'Simulated history: seen on the floor and passed to QA')
}

async function fileCertificates(core: Core): Promise<void> {
  for (const { id, certificate, material, supplier, received } of core.yard.lots.all()) {
    const text = `Simulated certificate ${certificate}\n\nLot: ${id}\nMaterial: ${material}\nSupplier: ${supplier}\nDelivered: ${received}\n`
    const file = { filename: `${certificate}.txt`, media_type: 'text/plain', content: Buffer.from(text) }
    await new Attachments(core.db).add({ kind: 'lot', id }, file, QA)
  }
}

function keepSample(core: Core): void {
  const sample = POWDER_LOT.sample?.id ?? ''
  recordOnSample(core, sample, { type: 'tested', test: 'Melt index', result: 'Simulated: 3.2 g/10 min' }, QA)
  recordOnSample(core, sample, { type: 'moved', location: 'Simulated archive, shelf 2', note: 'The lot is used up' }, QA)
}

function attendTo({ vessels }: Core, demo: Demo, id: string, runs: RunSummary[]): void {
  const last = runs.at(-1)
  if (!last) return
  if (last.process === 'welding') {
    const seams = SEAMS.map(({ id, procedure }) => ({ id, wps: procedure.recipe.id }))
    vessels.setParticulars(id, { type: 'Welded workboat (simulated)', seams }, QA)
  }
  const finished = last.ended_at === null ? demo.now : Date.parse(last.ended_at)
  if (finished >= shiftTime(demo, INSPECTED_DAYS_AGO, 0)) return

  const disposition = DISPOSITIONS[id]
  const decided = disposition && vessels.dispose(id, disposition, QA).dispositions.at(-1)
  if (decided?.kind === 'scrap') return
  const inspected_at = iso(finished + 2 * HOUR_MS)
  const records = inspectionsOf(demo, id, last).map((inspection) => vessels.inspect(id, { ...inspection, inspected_at }, QA))
  if (decided?.kind === 'repair') records.push(vessels.inspect(id, { kind: 'reinspection', repair: decided.id, passed: true }, QA))
  if (records.at(-1)?.state === 'ready' && finished < shiftTime(demo, RELEASED_DAYS_AGO, 0)) vessels.release(id, {}, QA)
}

function inspectionsOf({ seed }: Demo, id: string, { process }: RunSummary): InspectionInput[] {
  const seams = process === 'welding' ? SEAMS.flatMap(({ id, procedure }) => seamInspections(id, procedure.recipe.ndt)) : []
  const sample: InspectionInput[] = SAMPLED_HULLS.includes(id) ? [{ kind: 'laminate_sample', sample: `${id}-S`, passed: true }] : []
  return [...hullInspections(seed, id, process), ...seams, ...sample]
}
