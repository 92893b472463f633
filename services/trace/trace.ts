import { invalid, Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { sampleOfLot } from '../registers/samples.ts'
import type { PageQuery } from '../store/page.ts'
import { type Reach, statesOf, vesselsOf, whenSettled } from './reach.ts'
import { type Match, type Source, SUBJECT_KINDS, type Subject, type TraceAnswer, type TracedLot, type TraceQuery } from './schemas.ts'

const GOES_WITH = { revision: 'recipe', sensor: 'asset', from: 'asset', to: 'asset' } as const

const timeOf = (moment?: string): number | undefined => (moment === undefined ? undefined : Date.parse(moment))

function claimantsOf({ db }: Core, sample: string): string[] {
  const select = `SELECT subject FROM ledger WHERE seq IN (SELECT max(seq) FROM ledger WHERE kind = 'lot' GROUP BY subject)
    AND body ->> '$.sample.id' = ? ORDER BY subject`
  return db.sql<string>(select).pluck().all(sample)
}

/** What runs have named is traced even if nobody registered it. */
function exists(core: Core, { kind, id }: Subject): boolean {
  const { yard, vessels } = core
  if (kind === 'sample') return claimantsOf(core, id).length > 0
  if (kind === 'vessel') return vessels.index.row(id) !== undefined
  if (vessels.links.has(kind, id) || core.runs.index.relyingOn(kind, id).length > 0) return true
  if (kind === 'recipe') return yard.recipes.revisions(id).length > 0
  if (kind === 'lot' && vessels.quarantines.history(id).length > 0) return true
  return { lot: yard.lots, welder: yard.welders, mould: yard.moulds, asset: yard.assets }[kind].get(id) !== undefined
}

export function refuseUnknown(core: Core, subject: Subject): void {
  if (!exists(core, subject)) throw new Refusal('not_found', `There is no ${subject.kind} "${subject.id}"`)
}

function sensorsOf({ yard, readings }: Core, asset: string): string[] {
  return [...(yard.assets.get(asset)?.sensors ?? []).map(({ id }) => id), ...readings.latest(asset).map(({ sensor }) => sensor)]
}

function subjectOf(query: TraceQuery): Subject {
  const [subject, second] = SUBJECT_KINDS.flatMap((kind) => (query[kind] === undefined ? [] : { kind, id: query[kind] }))
  if (!subject || second) throw invalid(second?.kind ?? 'query', `give exactly one of ${SUBJECT_KINDS.join(', ')}`)
  for (const [field, kind] of Object.entries(GOES_WITH))
    if (query[field as keyof typeof GOES_WITH] !== undefined && subject.kind !== kind) throw invalid(field, `goes only with ${kind}`)
  return subject
}

/** A mistyped sensor or revision is refused, since an empty answer would read as "nothing to recall". */
function reachOf(core: Core, { kind, id }: Subject, { revision, sensor, ...query }: TraceQuery): Reach {
  const [from, to] = [timeOf(query.from), timeOf(query.to)]
  if (from !== undefined && to !== undefined && to < from) throw invalid('to', 'is before from')
  if (sensor !== undefined && !sensorsOf(core, id).includes(sensor)) throw new Refusal('not_found', `${id} has no sensor "${sensor}"`)
  if (revision !== undefined && !core.yard.recipes.revisions(id).some((one) => one.revision === revision))
    throw new Refusal('not_found', `Recipe ${id} has no revision ${revision}`)
  return kind === 'sample' ? { kind: 'lot', subjects: claimantsOf(core, id) } : { kind, subjects: [id], revision, sensor, from, to }
}

function describeLot(core: Core, id: string): TracedLot {
  const lot = core.yard.lots.get(id)
  const kept = lot && sampleOfLot(core, lot)
  const sample = kept ? { id: kept.id, state: kept.state, location: kept.location, also_claimed_by: kept.also_claimed_by } : null
  return { id, registered: lot !== undefined, quarantined: core.vessels.quarantines.of(id) !== undefined, sample }
}

function sourcesOf({ vessels, readings }: Core, vessel: string): Source[] {
  const sources = new Map<string, Source>()
  for (const { kind, subject: id, detail, run, from_ts, to_ts } of vessels.links.of(vessel)) {
    const heard = kind === 'asset' && !detail ? readings.traces(id, { from: from_ts, to: to_ts }).map(({ sensor }) => sensor) : []
    for (const part of heard.length > 0 ? heard : [detail]) {
      const key = JSON.stringify([kind, id, part])
      const narrowed = kind === 'recipe' ? { revision: Number(part) } : { sensor: part }
      sources.set(key, { kind, id, ...(part ? narrowed : {}), runs: [...new Set(sources.get(key)?.runs).add(run)] })
    }
  }
  return [...sources.values()]
}

export function trace(core: Core, query: TraceQuery & PageQuery): Promise<TraceAnswer> {
  const subject = subjectOf(query)
  if (subject.kind === 'vessel') core.vessels.reviewOrHold(subject.id)
  refuseUnknown(core, subject)
  const reach = reachOf(core, subject, query)
  return whenSettled(core, reach, () => {
    const sources = subject.kind === 'vessel' ? sourcesOf(core, subject.id) : []
    const lots = reach.kind === 'lot' ? reach.subjects : sources.filter(({ kind }) => kind === 'lot').map(({ id }) => id)
    const states = statesOf(core, reach)
    const total = states.reduce((sum, { count }) => sum + count, 0)
    return { subject, lots: lots.map((id) => describeLot(core, id)), sources, total, states, ...vesselsOf(core, reach, query) }
  })
}

/** Everything that has this id. A run stands for its vessels. */
export function matchesOf(core: Core, typed: string): Match[] {
  const matching = (id: string): Match[] => [
    ...SUBJECT_KINDS.map((kind) => ({ kind, id })).filter((subject) => exists(core, subject)),
    ...core.db.sql<Match>("SELECT DISTINCT 'vessel' AS kind, vessel AS id FROM trace_links WHERE run = ? AND vessel <> run").all(id),
    ...core.yard.assets
      .all()
      .flatMap((asset): Match[] => (sensorsOf(core, asset.id).includes(id) ? [{ kind: 'asset', id: asset.id, sensor: id }] : [])),
  ]
  return [typed, typed.toUpperCase(), typed.toLowerCase()].map(matching).find((found) => found.length > 0) ?? []
}
