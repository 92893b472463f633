import { Id } from '../../rules/schemas/common.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { SYSTEM } from '../store/ledger.ts'

/** Whoever can write to the data folder needs no credential, so the record can say no more than this. */
export const COMMAND_LINE = 'command line'

/** Names that read alike are one name, whatever their case, spacing or invisible characters. */
export const nameKey = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase()

export const ActorName = Id.refine(
  (name) => ![SYSTEM, COMMAND_LINE].includes(nameKey(name)),
  'is a name under which the service itself writes to the record',
).refine((name) => name === '' || nameKey(name) !== '', 'must not be invisible')

export const nameTaken = (holder: 'user' | 'token'): Refusal =>
  new Refusal('conflict', [{ path: 'name', message: `belongs to a ${holder} already, and the record must tell them apart` }])
