// What a surveyor would ask about, though it blocks no release.

import type { SeriesTest } from '../../rules/vessel/facts.ts'
import { SAMPLE_BLOCK } from '../../rules/vessel/laminate-sample.ts'
import { SECTIONING_BLOCK } from '../../rules/vessel/sectioning.ts'
import { blockOf, failuresIn } from '../../rules/vessel/series.ts'
import type { StorageFinding } from '../registers/exposure.ts'
import type { StorageReader } from '../registers/storage-task.ts'
import type { VesselRecord } from '../vessels/record.ts'

/** How a lot was stored until the vessel's last run with it began. */
export interface StorageBeforeUse extends Pick<StorageFinding, 'status' | 'clause' | 'stays'> {
  lot: string
}

export interface RepeatedTest extends Pick<SeriesTest, 'id' | 'vessel'> {
  kind: 'sectioning' | 'laminate_sample'
}

export async function storageBeforeUse({ lots, runs }: VesselRecord, read: StorageReader): Promise<StorageBeforeUse[]> {
  const stored: StorageBeforeUse[] = []
  for (const lot of lots) {
    const last = runs.findLast((run) => run.lots.includes(lot.id))
    const found = last && 'material' in lot && (await read(lot, Date.parse(last.started_at)))
    if (found && found.stays.length > 0) stored.push({ lot: lot.id, status: found.status, clause: found.clause, stays: found.stays })
  }
  return stored
}

/** The failed tests of the vessel's blocks that a re-test has answered. */
export function repeatedTests({ runs, places }: VesselRecord): RepeatedTest[] {
  return runs.flatMap(({ id, process }) => {
    const place = places[id]
    if (!place) return []
    const [kind, size] =
      process === 'lamination' ? (['laminate_sample', SAMPLE_BLOCK] as const) : (['sectioning', SECTIONING_BLOCK] as const)
    const block = blockOf(place.ordinal, size)
    const open = failuresIn(block, size, place.tests)
    return place.tests
      .filter((test) => !test.passed && blockOf(test.ordinal, size) === block && !open.includes(test))
      .map(({ id, vessel }) => ({ kind, id, vessel }))
  })
}
