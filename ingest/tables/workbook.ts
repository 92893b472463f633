import { posix } from 'node:path'
import { quoted, refuse } from '../refuse.ts'
import { type Archive, openArchive, refuseDamage } from './archive.ts'
import { refuseFormat } from './formats.ts'
import { type Book, readStrings, sheetRows } from './sheet.ts'
import { readStyles } from './styles.ts'
import { askFor, type Table } from './table.ts'

const MAX_SHEETS = 255
/** Past this many cells a sheet is no cover page, and counting stops. */
const FULL_CELLS = 5000

const OTHER_ZIPS: [string, string][] = [
  ['xl/workbook.bin', 'a binary Excel workbook (.xlsb)'],
  ['content.xml', 'an OpenDocument file (.ods)'],
  ['word/document.xml', 'a Word document'],
  ['index/document.iwa', 'an Apple Numbers file'],
]

interface Link {
  id?: string
  type: string
  part: string
}

interface Sheet {
  name: string
  part: string
  hidden: boolean
}

/** The parts to which `owner` refers. */
async function linksOf(archive: Archive, owner: string): Promise<Link[]> {
  const folder = posix.dirname(owner)
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`)
  const links: Link[] = []
  if (archive.sizeOf(list) === undefined) return links
  await archive.read(list, {
    open(_, { Id: id, Type = '', Target }) {
      if (!Target) return
      const part = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target)
      if (links.push({ id, type: posix.basename(Type), part }) > 10 * MAX_SHEETS) refuseDamage('it has too many parts')
    },
  })
  return links
}

async function workbookPart(archive: Archive): Promise<string> {
  const other = OTHER_ZIPS.find(([part]) => archive.sizeOf(part) !== undefined)
  if (other) refuseFormat(other[1])
  const part = (await linksOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml'
  return archive.sizeOf(part) === undefined ? refuse('This is a zip archive, not a workbook. Unpack it and send the file inside') : part
}

async function readBook(archive: Archive): Promise<{ book: Book; sheets: Sheet[] }> {
  const main = await workbookPart(archive)
  const links = await linksOf(archive, main)
  const sheets: Sheet[] = []
  let date1904 = false
  await archive.read(main, {
    open(name, attributes) {
      if (name === 'workbookPr') date1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true'
      if (name !== 'sheet') return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const { type, part } = links.find((link) => link.id === id) ?? refuseDamage(`sheet ${quoted(attributes.name)} is missing`)
      if (type === 'worksheet') sheets.push({ name: attributes.name ?? '', part, hidden: /hidden/i.test(attributes.state ?? '') })
      if (sheets.length > MAX_SHEETS) refuse(`The workbook has more than ${MAX_SHEETS} sheets`)
    },
  })
  if (new Set(sheets.map(({ part }) => part.toLowerCase())).size < sheets.length) refuseDamage('two sheets share their cells')
  const [stringsPart, stylesPart] = ['sharedStrings', 'styles'].map((type) => links.find((link) => link.type === type)?.part)
  const strings = stringsPart && archive.sizeOf(stringsPart) ? await readStrings(archive, stringsPart) : []
  const styles = stylesPart ? await readStyles(archive, stylesPart) : []
  return { book: { archive, strings, styles, date1904 }, sheets }
}

async function filledCells(book: Book, { part }: Sheet): Promise<number> {
  let count = 0
  for await (const batch of sheetRows(book, part)) {
    for (const { cells } of batch) count += cells.filter((cell) => cell !== '').length
    if (count >= FULL_CELLS) return FULL_CELLS
  }
  return count
}

/** The visible sheets that hold anything, the fullest first. */
async function byFullness(book: Book, sheets: Sheet[]): Promise<Sheet[]> {
  const counted = []
  for (const sheet of sheets) {
    const cells = sheet.hidden ? 0 : await filledCells(book, sheet)
    if (cells > 0) counted.push({ sheet, cells, bytes: book.archive.sizeOf(sheet.part) ?? 0 })
  }
  return counted.sort((a, b) => b.cells - a.cells || b.bytes - a.bytes).map(({ sheet }) => sheet)
}

const namesOf = (sheets: Sheet[]): string => sheets.map(({ name }) => quoted(name)).join(', ')

export async function openWorkbook(bytes: Buffer, wanted?: string): Promise<Table> {
  const { book, sheets } = await readBook(await openArchive(bytes))
  const filled = await byFullness(book, sheets)
  const sheet = wanted
    ? (sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
      askFor('sheet', `The workbook has no sheet ${quoted(wanted)}, only ${namesOf(sheets)}`))
    : (filled[0] ?? refuse('The workbook is empty'))
  const others = filled.filter((other) => other !== sheet)
  const notes = others.length > 0 ? [`Sheet ${quoted(sheet.name)} was read. Not read: ${namesOf(others)}.`] : []
  return { kind: 'xlsx', sheets: filled.map(({ name }) => name), notes, rows: () => sheetRows(book, sheet.part) }
}
