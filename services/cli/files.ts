import { createReadStream } from 'node:fs'
import { buffer } from 'node:stream/consumers'

const FILE_ERRORS: Record<string, string> = { ENOENT: 'There is no such file', EISDIR: 'It is a folder, not a file' }

/** A file's bytes. It stops reading one that is too large. */
export async function readUpTo(file: string, limit_bytes: number): Promise<Buffer<ArrayBuffer>> {
  const bytes = await buffer(createReadStream(file, { end: limit_bytes })).catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw new Error(FILE_ERRORS[code] ?? message)
  })
  if (bytes.length > limit_bytes) throw new Error(`It is larger than the limit of ${limit_bytes / 2 ** 20} MiB. Split it`)
  return bytes
}
