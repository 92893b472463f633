import { canonicalJson } from '../../rules/canonical.ts'
import type { Verdict } from '../../rules/finding.ts'
import type { Quantity } from '../../rules/quantities.ts'
import type { RunFacts } from '../../rules/run.ts'
import { type Calibration, calibrationOn } from '../../rules/schemas/asset.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { RecipeRevision } from '../../rules/schemas/recipe.ts'
import { type Qualification, validityOn } from '../../rules/schemas/welder.ts'
import { DAY_MS, dayOf, iso } from '../../rules/time.ts'
import type { VesselRun } from '../../rules/vessel/facts.ts'
import type { Core } from '../core.ts'
import { eventLog, type LoggedEvent } from '../floor/event-log.ts'
import { jobOfRun, type Override } from '../floor/jobs.ts'
import { type ManualReading, manualReadings } from '../floor/manual-readings.ts'
import { filesBehind } from '../imports/history.ts'
import { type Seal, type SealedRecord, sealEvidence, type TraceSeal } from '../monitor/seal.ts'
import { type Sample, sampleOfLot } from '../registers/samples.ts'
import { type StorageReader, storageReader } from '../registers/storage-task.ts'
import { type Attachment, Attachments, type Owner } from '../store/attachments.ts'
import { SYSTEM, sha256 } from '../store/ledger.ts'
import type { VesselRecord } from '../vessels/record.ts'
import type { Workers } from '../workers/workers.ts'
import { type RepeatedTest, repeatedTests, type StorageBeforeUse, storageBeforeUse } from './background.ts'
import { EVIDENCE_MOVED } from './sealed.ts'

/** The ledger kind that ties each revision of a vessel's record to its digest. */
export const RECORD_KIND = 'record'
const ATTEMPTS = 3

/** A sensor that gave evidence, as it stood on one day of its readings. */
export interface InstrumentUse {
  asset: string
  sensor: string
  quantities: Quantity[]
  day: string
  status: 'valid' | 'lapsed' | 'missing'
  /** The one valid on that day, or else the last before it. */
  calibration: Calibration | null
}

/** What the record says of a run, beyond its verdict. */
export interface RunPapers {
  id: string
  /** What the printed findings were judged on. An open run has one too, though the ledger does not hold it. */
  seal: Seal
  recipe: Pick<RecipeRevision, 'id' | 'revision' | 'name' | 'approval'> | null
  /** The qualification for the WPS's method: the one valid on the day, or else the one that ends last. */
  welder: { id: string; name?: string; day: string; qualification: Qualification | null } | null
  instruments: InstrumentUse[]
  events: LoggedEvent[]
  manual_readings: ManualReading[]
  override: (Override & { by: string; at: string }) | null
  revisions: { revision: number; verdict: Verdict; sealed_at: string; digest: string }[]
}

export interface RecordContent {
  site: string
  timezone: string
  vessel: VesselRecord
  /** In the order of `vessel.runs`. */
  runs: RunPapers[]
  samples: Sample[]
  storage: StorageBeforeUse[]
  repeated_tests: RepeatedTest[]
  attachments: (Attachment & { owner: Owner })[]
}

/** All that a vessel's record prints but its traces, as plain JSON. */
export interface RecordInput extends RecordContent {
  /** The vessel's page. */
  url: string
  digest: string
  revision: number
  /** When this revision was first drawn up. */
  revised_at: string
}

export const vesselUrl = (baseUrl: string, id: string): string => `${baseUrl}/vessels/${encodeURIComponent(id)}`

/** It leaves out what the vessel's record holds of other vessels, which is not printed. The seals stand for the traces. */
export function recordDigest(content: RecordContent): string {
  const { site, timezone, vessel, runs, samples, storage, repeated_tests, attachments } = content
  const { places: _places, production_lot, ...own } = vessel
  return sha256(
    canonicalJson({ site, timezone, vessel: own, production_lot: production_lot?.id, runs, samples, storage, repeated_tests, attachments }),
  )
}

function instrumentsOf({ yard }: Core, traces: TraceSeal[]): InstrumentUse[] {
  const uses = new Map<string, InstrumentUse>()
  for (const { asset, sensor, quantity, from, to } of traces) {
    const listed = yard.assets.get(asset)?.sensors?.find(({ id }) => id === sensor) ?? { id: sensor }
    for (const day of daysOf(from, to, yard.timezone)) {
      const valid = calibrationOn(listed, day)
      const earlier = listed.calibrations?.filter(({ date }) => date <= day).sort((a, b) => a.valid_until.localeCompare(b.valid_until))
      const calibration = valid ?? earlier?.at(-1) ?? null
      const key = JSON.stringify([asset, sensor, day])
      const quantities = [...(uses.get(key)?.quantities ?? []), quantity]
      uses.set(key, { asset, sensor, quantities, day, calibration, status: valid ? 'valid' : calibration ? 'lapsed' : 'missing' })
    }
  }
  return [...uses.values()]
}

function daysOf(from: number, to: number, timezone: string): string[] {
  const [first, last] = [from, to].map((ts) => Date.parse(dayOf(ts, timezone))) as [number, number]
  return Array.from({ length: (last - first) / DAY_MS + 1 }, (_, days) => iso(first + days * DAY_MS).slice(0, 10))
}

function welderOf({ yard }: Core, run: VesselRun, recipe: RecipeRevision | undefined): RunPapers['welder'] {
  if (run.welder === null) return null
  const { name, qualifications = [] } = yard.welders.get(run.welder) ?? {}
  const day = dayOf(Date.parse(run.started_at), yard.timezone)
  const held = qualifications
    .filter(({ method }) => recipe?.process === 'welding' && method === recipe.method)
    .sort((a, b) => a.valid_until.localeCompare(b.valid_until))
  return { id: run.welder, name, day, qualification: held.find((one) => validityOn(one, day) === 'valid') ?? held.at(-1) ?? null }
}

function sealOfOpenRun({ runs: { evidence } }: Core, id: string): Seal {
  const facts = evidence.facts(id) as RunFacts
  return sealEvidence(facts, evidence.traces(facts))
}

function papersOf(core: Core, run: VesselRun): RunPapers {
  const seal = (run as Partial<SealedRecord>).evidence ?? sealOfOpenRun(core, run.id)
  const recipe = core.yard.recipes.revisions(run.recipe?.id ?? '').find(({ revision }) => revision === run.recipe?.revision)
  const started = jobOfRun(core, run.id)?.started
  const isSealed = ({ asset, sensor, quantity, ts }: ManualReading): boolean =>
    seal.traces.some((one) => one.asset === asset && one.sensor === sensor && one.quantity === quantity && one.from <= ts && ts <= one.to)
  const span = { from: Math.min(...seal.traces.map(({ from }) => from)), to: Math.max(...seal.traces.map(({ to }) => to)) }
  return {
    id: run.id,
    seal,
    recipe: recipe ? { id: recipe.id, revision: recipe.revision, name: recipe.name, approval: recipe.approval } : null,
    welder: welderOf(core, run, recipe),
    instruments: instrumentsOf(core, seal.traces),
    events: eventLog(core.ledger, run.id),
    manual_readings: [...new Set(seal.traces.map(({ asset }) => asset))].flatMap((id) => manualReadings(core, id, span)).filter(isSealed),
    override: started?.override ? { ...started.override, by: started.by, at: started.at } : null,
    revisions: core.ledger
      .history<SealedRecord>('verdict', run.id)
      .map(({ at, body: { revision, verdict, evidence } }) => ({ revision, verdict, sealed_at: iso(at), digest: evidence.digest })),
  }
}

/** A record that differs from the last one drawn up takes the next revision. */
function revisionOf({ ledger }: Core, id: string, digest: string): Pick<RecordInput, 'revision' | 'revised_at'> {
  const last = ledger.latest<{ revision: number; digest: string }>(RECORD_KIND, id)
  const entry =
    last?.body.digest === digest ? last : ledger.append(SYSTEM, RECORD_KIND, id, { revision: (last?.body.revision ?? 0) + 1, digest })
  return { revision: entry.body.revision, revised_at: iso(entry.at) }
}

/** Runs on the main thread, and reads no readings but those of open runs. */
export async function gatherRecord(core: Core, id: string, baseUrl: string, readStorage: StorageReader): Promise<RecordInput> {
  const vessel = core.vessels.get(id)
  if (!vessel) throw new Refusal('not_found', `There is no vessel "${id}"`)
  const files = new Attachments(core.db)
  const owners = [{ kind: 'vessel', id }, ...vessel.lots.map((lot) => ({ kind: 'lot', id: lot.id }))]
  const runs = vessel.runs.map((run) => papersOf(core, run))
  const traces = runs.flatMap(({ seal }) => seal.traces)
  const content: RecordContent = {
    site: core.site,
    timezone: core.yard.timezone,
    vessel,
    runs,
    samples: vessel.lots.flatMap((lot) => ('material' in lot && sampleOfLot(core, lot)) || []),
    repeated_tests: repeatedTests(vessel),
    attachments: [...owners.flatMap((owner) => files.list(owner).map((file) => ({ ...file, owner }))), ...filesBehind(core, traces)],
    // Last, so that all the rest is of one instant.
    storage: await storageBeforeUse(vessel, readStorage),
  }
  const digest = recordDigest(content)
  return { ...content, url: vesselUrl(baseUrl, id), digest, ...revisionOf(core, id, digest) }
}

/** Gathers a record for `make`, and again if `make` finds that evidence arrived in between. A stream must find that before its first piece. */
export async function withRecord<Made>(
  { core, workers }: { core: Core; workers: Workers },
  id: string,
  baseUrl: string,
  make: (input: RecordInput) => Promise<Made>,
): Promise<Made> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await make(await gatherRecord(core, id, baseUrl, storageReader(core, workers)))
    } catch (error) {
      if (attempt === ATTEMPTS || !(error instanceof Refusal && error.message.startsWith(EVIDENCE_MOVED))) throw error
    }
  }
}
