import type { Lot } from '../../rules/schemas/lot.ts'
import type { Core } from '../core.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import type { Workers } from '../workers/workers.ts'
import { type StorageFinding, storageFinding } from './exposure.ts'

interface Question {
  lot: Lot
  until: number
}

export default function* storageTask({ lot, until }: Question, store: () => Snapshot): Generator<StorageFinding | null> {
  yield storageFinding(store(), lot, until)
}

export type StorageReader = (lot: Lot, until: number) => Promise<StorageFinding | null> | StorageFinding | null

/** A stay can hold months of readings, so they are judged on the worker thread. */
export const storageReader =
  (core: Core, workers: Workers): StorageReader =>
  (lot, until) =>
    lot.storage?.length
      ? workers.answer<typeof storageTask>('registers/storage-task', { lot, until })
      : storageFinding({ yard: core.yard, evidence: core.runs.evidence }, lot, until)
