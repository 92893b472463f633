import { z } from 'zod'
import type { Trace } from '../../../rules/reading.ts'
import { iso } from '../../../rules/time.ts'
import { SignedHead } from '../signing.ts'

export const FILES = {
  manifest: 'manifest.json',
  signature: 'manifest.sig',
  record: 'record.json',
  pdf: 'record.pdf',
  readme: 'README.txt',
}
export const DOSSIER_FORMAT = 1

export const Manifest = z.object({
  format: z.int(),
  hullwatch_version: z.string(),
  rules_version: z.int(),
  vessel: z.string(),
  state: z.string(),
  verdict: z.string(),
  record: z.object({ revision: z.int(), digest: z.string() }),
  /** The ledger as the dossier was made. Its key is the one that signs the manifest. */
  chain: SignedHead,
  /** `readings` has one file for each trace of the run's seal, in the seal's order. An open run is not sealed. */
  runs: z.array(z.object({ id: z.string(), sealed: z.boolean(), facts: z.string(), readings: z.array(z.string()) })),
  /** The SHA-256 of every file but the manifest and its signature. */
  files: z.record(z.string(), z.string()),
})
export type Manifest = z.infer<typeof Manifest>

const HEADER = 'time_utc,value\n'
const ROWS_A_PIECE = 5000

/** JavaScript prints the shortest digits that read back as the same number, so the file holds the readings exactly. */
export function* traceCsv({ ts, values }: Trace): Generator<string> {
  let piece = HEADER
  for (let i = 0; i < ts.length; i++) {
    piece += `${iso(ts[i] as number)},${values[i]}\n`
    if (i % ROWS_A_PIECE !== ROWS_A_PIECE - 1) continue
    yield piece
    piece = ''
  }
  if (piece) yield piece
}

export function pointsOfCsv(text: string): Pick<Trace, 'ts' | 'values'> {
  const rows = text.slice(HEADER.length).split('\n').slice(0, -1)
  return {
    ts: rows.map((row) => Date.parse(row.slice(0, row.indexOf(',')))),
    values: rows.map((row) => Number(row.slice(row.indexOf(',') + 1))),
  }
}
