import type { Window } from '../../../rules/reading.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { iso } from '../../../rules/time.ts'
import type { VesselRecord } from '../../vessels/record.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { climateLog } from './climate-log.ts'
import { type RunFilters, runList, type VesselFilters, vesselList } from './lists.ts'
import { runReadings } from './run-readings.ts'
import type { Contents, Format } from './table.ts'
import { writeCsv, writeJson } from './text.ts'
import { vesselContents } from './vessel.ts'
import { writeXlsx } from './xlsx.ts'

export type Subject =
  | { of: 'vessel'; record: VesselRecord }
  | { of: 'readings'; run: string }
  | { of: 'vessels'; filters: VesselFilters }
  | { of: 'runs'; filters: RunFilters }
  | { of: 'climate'; asset: Asset; window: Window }

const WRITERS = { json: writeJson, csv: writeCsv, xlsx: writeXlsx }

function contentsOf(subject: Subject, store: Snapshot): Contents {
  switch (subject.of) {
    case 'vessel':
      return vesselContents(subject.record, store.yard.timezone)
    case 'readings':
      return runReadings(store, subject.run)
    case 'vessels':
      return vesselList(store, subject.filters)
    case 'runs':
      return runList(store, subject.filters)
    case 'climate':
      return climateLog(store, subject.asset, subject.window)
  }
}

/** `asked` is the request's own query, which the file repeats so that a filtered list cannot pass for the whole. */
export default async function* exportTask(
  { subject, format, asked }: { subject: Subject; format: Format; asked: object },
  store: () => Snapshot,
): AsyncGenerator<Uint8Array | string> {
  const contents = contentsOf(subject, store())
  const about = { ...asked, ...contents.about, timezone: store().yard.timezone, exported_at: iso(Date.now()) }
  yield* WRITERS[format]({ ...contents, about })
}
