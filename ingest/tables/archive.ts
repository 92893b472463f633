// A workbook is a zip of XML parts. They are parsed as they unpack, so none is ever held whole.
import { crc32 } from 'node:zlib'
import iconv from 'iconv-lite'
import { SaxesParser } from 'saxes'
import yauzl from 'yauzl'
import { Refusal } from '../../rules/schemas/problems.ts'
import { reasonOf, refuse } from '../refuse.ts'

export const MAX_UNPACKED_MIB = 250
const MAX_PARTS = 5000
const MAX_DEPTH = 64

export type Attributes = Record<string, string | undefined>

/** Elements are named without their namespace prefix, which differs between programs. */
export interface XmlHandlers {
  open(name: string, attributes: Attributes): void
  text?(text: string): void
  close?(name: string): void
}

export interface Archive {
  /** Unpacked bytes, or nothing if there is no such part. */
  sizeOf(part: string): number | undefined
  /** Pauses after each chunk, so that the caller can pass on what it has gathered. */
  scan(part: string, handlers: XmlHandlers): AsyncIterable<void>
  read(part: string, handlers: XmlHandlers): Promise<void>
}

export const refuseDamage = (cause: string): never => refuse(`The workbook is damaged (${cause.slice(0, 200)}). Save or export it again`)

function explain(error: unknown): never {
  if (error instanceof Refusal) throw error
  return refuseDamage(reasonOf(error))
}

const localName = (name: string): string => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name)

function parserFor({ open, text, close }: XmlHandlers): SaxesParser {
  const parser = new SaxesParser({ position: false })
  let depth = 0
  parser.on('opentag', (tag) => {
    if (++depth > MAX_DEPTH) refuseDamage('its XML is nested too deeply')
    open(localName(tag.name), tag.attributes as Attributes)
  })
  parser.on('closetag', (tag) => {
    depth--
    close?.(localName(tag.name))
  })
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text)
  return parser
}

async function* scanEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, handlers: XmlHandlers): AsyncIterable<void> {
  const parser = parserFor(handlers)
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined
  let checksum = 0
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      decoder ??= iconv.getDecoder((chunk[0] ?? 0) >= 0xfe ? 'utf-16' : 'utf-8')
      checksum = crc32(chunk, checksum)
      parser.write(decoder.write(chunk))
      yield
    }
    parser.close()
  } catch (error) {
    explain(error)
  }
  // One changed bit can be another digit in well-formed XML.
  if (checksum !== entry.crc32) refuseDamage(`${entry.fileName} fails its checksum`)
}

/** The sizes are those that the zip declares. Unpacking stops at a part that outgrows its own. */
async function entriesOf(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  if (zip.entryCount > MAX_PARTS) refuse(`The workbook has more than ${MAX_PARTS} parts`)
  const entries = new Map<string, yauzl.Entry>()
  let unpackedBytes = 0
  for await (const entry of zip.eachEntry()) {
    unpackedBytes += entry.uncompressedSize
    entries.set(entry.fileName.toLowerCase(), entry)
  }
  if (unpackedBytes > MAX_UNPACKED_MIB * 2 ** 20) refuse(`The workbook unpacks to more than ${MAX_UNPACKED_MIB} MiB. Save the sheet as CSV`)
  return entries
}

export async function openArchive(bytes: Buffer): Promise<Archive> {
  const zip = await yauzl.fromBufferPromise(bytes).catch(explain)
  const entries = await entriesOf(zip).catch(explain)
  const scan: Archive['scan'] = (part, handlers) =>
    scanEntry(zip, entries.get(part.toLowerCase()) ?? refuseDamage(`${part} is missing`), handlers)
  return {
    sizeOf: (part) => entries.get(part.toLowerCase())?.uncompressedSize,
    scan,
    async read(part, handlers) {
      for await (const _ of scan(part, handlers));
    },
  }
}
