import { z } from 'zod'
import type { JsonObject } from '../../ingest/json.ts'
import { readReadings } from '../../ingest/native/readings.ts'
import { QUANTITY_NAMES } from '../../rules/quantities.ts'
import type { Reading, Window } from '../../rules/reading.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { assetOf, decodeEntry } from './entry.ts'

const KIND = 'manual_reading'

export const ManualReading = z.object({
  asset: z.string(),
  sensor: z.string().describe('The measuring point that it stands for'),
  quantity: z.enum(QUANTITY_NAMES),
  ts: z.number().describe('Epoch milliseconds'),
  value: z.number(),
  by: z.string(),
  instrument: z.string(),
  entered_at: z.number().describe('Epoch milliseconds'),
})
export type ManualReading = z.infer<typeof ManualReading>

/** Stores readings from a hand instrument like any others, and marks them in the same commit. One that is there already is left as it is. */
export function recordManualReadings(core: Core, asset: string, fields: JsonObject, instrument: string, actor: string): ManualReading[] {
  const decoded = decodeEntry(core, readReadings, assetOf(core, asset), fields)
  return core.db.transaction(() => {
    const { stored, rejects } = core.intake.commit([{ decoded, actor, received_at: Date.now() }])
    if (rejects > 0) throw new Refusal('invalid', [{ path: 'sensor', message: 'is new, and this site has reached its limit of series' }])
    return stored.map((reading) => {
      const { body, at } = core.ledger.append(actor, KIND, asset, { ...reading, instrument })
      return { ...body, by: actor, entered_at: at }
    })
  })
}

/** An asset's readings that were typed in, oldest first. Both ends of the window are included. */
export function manualReadings({ db }: Pick<Core, 'db'>, asset: string, { from, to }: Window): ManualReading[] {
  return db
    .sql<{ actor: string; at: number; body: string }>(
      "SELECT actor, at, body FROM ledger WHERE kind = ? AND subject = ? AND body ->> 'ts' BETWEEN ? AND ? ORDER BY body ->> 'ts', seq",
    )
    .all(KIND, asset, from, to)
    .map(({ actor, at, body }) => ({ ...(JSON.parse(body) as Reading & { instrument: string }), by: actor, entered_at: at }))
}
