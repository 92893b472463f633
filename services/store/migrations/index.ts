import record from './001-record.ts'
import access from './002-access.ts'
import vessels from './003-vessels.ts'

/** A data folder's format version is the number of these that it has had. Once released, a migration never changes. */
export const MIGRATIONS: string[] = [record, access, vessels]
