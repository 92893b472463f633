import type { Lot } from '../../rules/schemas/lot.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { SampleAction } from '../../rules/schemas/sample.ts'
import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type { Entry } from '../store/ledger.ts'

/** Entries are about the lot, so that correcting a sample's id keeps its history. They never touch the lot itself, or its past runs. */
const KIND = 'sample'

type Store = Pick<Core, 'db' | 'ledger' | 'yard'>

export interface Sample {
  id: string
  lot: string
  state: 'retained' | 'disposed'
  /** Where it is now; null once it is disposed of, or if nobody has said. */
  location: string | null
  /** Other lots that claim the same sample id. */
  also_claimed_by: string[]
  history: (SampleAction & { at: string; by: string })[]
}

/** The lots that name each sample id. */
function claims({ yard }: Store): Map<string, Lot[]> {
  const byId = new Map<string, Lot[]>()
  for (const lot of yard.lots.all()) if (lot.sample?.id) byId.set(lot.sample.id, [...(byId.get(lot.sample.id) ?? []), lot])
  return byId
}

function describe({ ledger }: Store, id: string, lot: Lot, claimants: Lot[]): Sample {
  const also_claimed_by = claimants.map((other) => other.id).filter((other) => other !== lot.id)
  return { id, lot: lot.id, also_claimed_by, ...whereabouts(ledger, lot) }
}

/** The disposal of the sample that a lot now names. A sample id that was given after a disposal is that of a new sample. */
export function disposalOf(ledger: Store['ledger'], lot: Lot): Entry | undefined {
  const disposal = ledger.history<SampleAction>(KIND, lot.id).findLast(({ body }) => body.type === 'disposed')
  const then = disposal && ledger.history<Lot>('lot', lot.id).findLast(({ seq }) => seq < disposal.seq)
  return then?.body.sample?.id === lot.sample?.id ? disposal : undefined
}

/** Where a lot's sample is now, and how it got there. */
export function whereabouts(ledger: Store['ledger'], lot: Lot): Pick<Sample, 'state' | 'location' | 'history'> {
  const history = ledger.history<SampleAction>(KIND, lot.id).map(({ body, at, actor }) => ({ ...body, at: iso(at), by: actor }))
  const disposed = disposalOf(ledger, lot) !== undefined
  const moves = history
    .slice(history.findLastIndex(({ type }) => type === 'disposed') + 1)
    .flatMap((action) => (action.type === 'moved' ? action.location : []))
  return {
    state: disposed ? 'disposed' : 'retained',
    location: disposed ? null : (moves.at(-1) ?? lot.sample?.location ?? null),
    history,
  }
}

export const allSamples = (store: Store): Sample[] =>
  [...claims(store)].flatMap(([id, lots]) => lots.map((lot) => describe(store, id, lot, lots)))

export function sampleOfLot(store: Store, lot: Lot): Sample | null {
  const id = lot.sample?.id
  return id ? describe(store, id, lot, claims(store).get(id) ?? []) : null
}

export function findSample(store: Store, id: string): Sample {
  const lots = claims(store).get(id) ?? []
  if (!lots[0]) throw new Refusal('not_found', `There is no sample "${id}"`)
  if (lots.length > 1)
    throw new Refusal('conflict', `Lots ${lots.map((lot) => lot.id).join(', ')} all name sample ${id}. Give each its own sample id`)
  return describe(store, id, lots[0], lots)
}

/** Refuses to give a lot a sample id that another lot has. */
export function refuseTakenSample(store: Store, { id, sample }: Lot): void {
  if (!sample?.id || store.yard.lots.get(id)?.sample?.id === sample.id) return
  const owner = claims(store).get(sample.id)?.[0]
  if (owner) throw new Refusal('conflict', [{ path: 'sample.id', message: `${sample.id} is the sample of lot ${owner.id}` }])
}

/** A test may still be recorded after disposal, since a laboratory's report can outlast the sample. */
export function recordOnSample(store: Store, id: string, action: SampleAction, actor: string): Sample {
  return store.db.transaction(() => {
    const { lot, state, history } = findSample(store, id)
    const disposal = state === 'disposed' && history.findLast(({ type }) => type === 'disposed')
    if (disposal && action.type !== 'tested')
      throw new Refusal('conflict', `Sample ${id} was disposed of by ${disposal.by} at ${disposal.at}`)
    store.ledger.append(actor, KIND, lot, action)
    return findSample(store, id)
  })
}
