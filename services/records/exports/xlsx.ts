import { once } from 'node:events'
import { PassThrough, type Readable } from 'node:stream'
import { ZipFile } from 'yazl'
import { rowXml, SHEET_END, sheetPath, sheetStart, workbookParts } from './sheet-xml.ts'
import type { Contents, Table } from './table.ts'

/** Excel's limit, with the heading. */
const MAX_SHEET_ROWS = 1_048_576
/** Sheets repeat themselves so much that harder packing costs time and saves little. */
const COMPRESSION_LEVEL = 3

/** A table's XML in order. A piece with `opens` is the start of a sheet of that name. */
async function* piecesOf({ name, columns, batches }: Table, maxRows: number): AsyncGenerator<{ xml: string; opens?: string }> {
  let [sheets, written] = [0, maxRows]
  for await (const batch of batches) {
    for (let rest = batch; rest.length > 0; ) {
      if (written === maxRows) {
        yield { opens: ++sheets === 1 ? name : `${name} ${sheets}`, xml: sheetStart(columns, rest) }
        written = 1
      }
      const rows = rest.slice(0, maxRows - written)
      yield { xml: rows.map((row) => rowXml(row, ++written)).join('') }
      rest = rest.slice(rows.length)
    }
  }
  if (sheets === 0) yield { opens: name, xml: sheetStart(columns, []) }
}

/** The list of sheets goes in last, since only then is their number known. */
async function fill(zip: ZipFile, tables: Table[], maxRows: number, signal: AbortSignal): Promise<void> {
  const names: string[] = []
  let sheet: PassThrough | undefined
  for (const table of tables) {
    for await (const { xml, opens } of piecesOf(table, maxRows)) {
      signal.throwIfAborted()
      if (opens !== undefined) {
        sheet?.end(SHEET_END)
        sheet = new PassThrough()
        zip.addReadStream(sheet, `xl/${sheetPath(names.length)}`, { compressionLevel: COMPRESSION_LEVEL })
        names.push(opens)
      }
      if (sheet?.write(xml) === false) await once(sheet, 'drain', { signal })
    }
  }
  sheet?.end(SHEET_END)
  for (const [path, xml] of workbookParts(names)) zip.addBuffer(Buffer.from(xml), path)
  zip.end()
}

/** A sheet for each table, and more where one is too long. Rows are drawn only as fast as the bytes are taken. */
export async function* writeXlsx({ about, tables }: Contents, maxRows = MAX_SHEET_ROWS): AsyncGenerator<Uint8Array> {
  const zip = new ZipFile()
  const output = zip.outputStream as Readable
  const fail = (error: Error): void => void output.destroy(error)
  zip.on('error', fail)
  const dropped = new AbortController()
  const notes = { name: 'about', columns: ['field', 'value'], batches: [Object.entries(about)] }
  const filled = fill(zip, [...tables, notes], maxRows, dropped.signal).catch(fail)
  try {
    yield* output
  } finally {
    // The caller closes the store next, so nothing may still be reading it.
    dropped.abort()
    await filled
  }
}
