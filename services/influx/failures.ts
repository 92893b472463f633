import { HttpError, RequestTimedOutError } from '@influxdata/influxdb-client'
import { isStorageFailure } from '../store/database.ts'
import type { Connection } from './connection.ts'
import { byFieldThenTime } from './lines.ts'

const MAX_REASON_LENGTH = 500
const ADVICE: Record<number, string> = {
  401: 'Check --influx-token.',
  403: 'Check that --influx-token may write to the bucket.',
  404: 'Check --influx-url, --influx-bucket and --influx-org.',
}

export interface RefusedLine {
  line: string
  reason: string
}

function reasonOf(error: HttpError): string {
  return String(error.json?.error ?? error.json?.message ?? (error.body || error.statusMessage))
    .replace(/\s+/g, ' ')
    .slice(0, MAX_REASON_LENGTH)
}

/** One line that says what went wrong and, where that is known, what to do. */
export function describeFailure(error: unknown): string {
  if (error instanceof HttpError) return `it answered ${error.statusCode} (${reasonOf(error)}). ${ADVICE[error.statusCode] ?? ''}`.trim()
  if (isStorageFailure(error)) return `the fault is our own disk, which is full or failing (${error.message})`
  const { message, code } = error as NodeJS.ErrnoException
  const cause = (message || String(code)).trim()
  return code || error instanceof RequestTimedOutError ? `${cause}. Check --influx-url, and that InfluxDB is running there.` : cause
}

/** Whether the fault lies in what was sent. A 400 about the settings, or a proxy's error page, would hit every point alike. */
function blamesPoints(error: unknown): error is HttpError {
  if (!(error instanceof HttpError)) return false
  if (error.statusCode !== 400) return error.statusCode === 413 || error.statusCode === 422
  const reason = reasonOf(error)
  if (/partial write|pars(e|ing)|conflict|retention|line protocol/i.test(reason)) return true
  return !error.contentType?.includes('html') && !/\b(org|orgID|organization|bucket|database|db)\b/i.test(reason)
}

/**
 * Writes every line that InfluxDB will take, and returns the others. Any other failure is thrown, for the caller to try again.
 * No version says reliably which line it refused, so a refused batch is halved; writing a point twice is harmless.
 */
export async function writeAround(connection: Connection, lines: string[]): Promise<RefusedLine[]> {
  try {
    await connection.write(lines)
    return []
  } catch (error) {
    if (!blamesPoints(error)) throw error
    const reason = reasonOf(error)
    if (lines.length === 1 || reason.endsWith(` dropped=${lines.length}`)) return lines.map((line) => ({ line, reason }))
    const sorted = byFieldThenTime(lines)
    const half = Math.ceil(lines.length / 2)
    return [...(await writeAround(connection, sorted.slice(0, half))), ...(await writeAround(connection, sorted.slice(half)))]
  }
}
