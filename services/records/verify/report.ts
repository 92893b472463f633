import type { SignedHead } from '../signing.ts'

/** What a check of a dossier or a data folder found. It is intact only if `faults` is empty. */
export interface Report {
  notes: string[]
  faults: string[]
  /** The head that its key signed, if the signature holds. */
  head?: SignedHead
}

export const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
