import { createHash } from 'node:crypto'
import { canonicalJson } from '../../rules/canonical.ts'
import type { RunRecord } from '../../rules/finding.ts'
import type { SeriesKey, Trace } from '../../rules/reading.ts'
import type { RunFacts } from '../../rules/run.ts'
import { sha256 } from '../store/ledger.ts'

export interface TraceSeal extends SeriesKey {
  from: number
  to: number
  count: number
  digest: string
}

/** The digests of the evidence that one verdict revision used. `digest` covers the other two. */
export interface Seal {
  digest: string
  facts: string
  traces: TraceSeal[]
}

/** The body of a `verdict` entry in the ledger. */
export interface SealedRecord extends RunRecord {
  rules_version: number
  evidence: Seal
}

/** SHA-256 over every time and then every value, each a little-endian 64-bit float. Adding 0 turns -0 into the 0 that JSON would give back. */
export function sealTrace({ asset, sensor, quantity, ts, values }: Trace): TraceSeal {
  const bytes = new DataView(new ArrayBuffer(ts.length * 16))
  for (let i = 0; i < ts.length; i++) {
    bytes.setFloat64(i * 8, ts[i] as number, true)
    bytes.setFloat64((ts.length + i) * 8, (values[i] as number) + 0, true)
  }
  const digest = createHash('sha256').update(bytes).digest('hex')
  return { asset, sensor, quantity, from: ts[0] ?? 0, to: ts[ts.length - 1] ?? 0, count: ts.length, digest }
}

export const factsDigest = ({ rules_version: _version, ...facts }: RunFacts): string => sha256(canonicalJson(facts))

export function sealEvidence(facts: RunFacts, traces: Trace[]): Seal {
  const parts = { facts: factsDigest(facts), traces: traces.map(sealTrace) }
  return { digest: sha256(canonicalJson(parts)), ...parts }
}
