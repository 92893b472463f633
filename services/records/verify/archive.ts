import { buffer } from 'node:stream/consumers'
import { promisify } from 'node:util'
import yauzl, { type Entry, type ZipFile } from 'yauzl'

const MAX_FILES = 20_000
const MAX_UNPACKED_BYTES = 2 * 1024 ** 3

/** A zip's files by name, each read when it is asked for. yauzl holds every file to the size that the zip declares. */
export async function withArchive<T>(path: string, use: (files: Map<string, () => Promise<Buffer>>) => Promise<T>): Promise<T> {
  const zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, { autoClose: false })
  try {
    if (zip.entryCount > MAX_FILES) throw new Error(`it holds more than ${MAX_FILES} files`)
    const entries: Entry[] = []
    await new Promise((resolve, reject) =>
      zip
        .on('entry', (entry) => entries.push(entry))
        .on('end', resolve)
        .on('error', reject),
    )
    if (entries.reduce((bytes, { uncompressedSize }) => bytes + uncompressedSize, 0) > MAX_UNPACKED_BYTES)
      throw new Error('it unpacks to more than 2 GiB')
    const files = new Map<string, () => Promise<Buffer>>()
    for (const entry of entries.filter(({ fileName }) => !fileName.endsWith('/'))) {
      if (files.has(entry.fileName)) throw new Error(`it holds ${entry.fileName} twice`)
      files.set(
        entry.fileName,
        () =>
          new Promise((resolve, reject) => zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(buffer(stream))))),
      )
    }
    return await use(files)
  } finally {
    zip.close()
  }
}
