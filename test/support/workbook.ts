// Workbooks written by hand, so that a test controls every byte of their XML.
import { buffer } from 'node:stream/consumers'
import { ZipFile } from 'yazl'

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'

/** The index to give as a cell's `s`. */
export const STYLE = { date: 1, stamp: 2, padded: 3, percent: 4, millimetres: 5 }

export function zipOf(parts: Record<string, string | Buffer>, compress = true): Promise<Buffer> {
  const zip = new ZipFile()
  for (const [name, content] of Object.entries(parts)) zip.addBuffer(Buffer.from(content), name, { compress, mtime: new Date(2026, 0, 1) })
  zip.end()
  return buffer(zip.outputStream)
}

/** A value is a text, a number, or `[number, style]`. */
export function rowsXml(rows): string {
  const cell = (value, at) => {
    if (typeof value === 'string') return `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
    const [number, style = 0] = [value].flat()
    return `<c r="${at}" s="${style}"><v>${number}</v></c>`
  }
  const cells = (row, line) => row.map((value, column) => cell(value, String.fromCharCode(65 + column) + line)).join('')
  return rows.map((row, index) => `<row r="${index + 1}">${cells(row, index + 1)}</row>`).join('')
}

/** `sheets` gives each sheet's rows as XML, by its name. */
export function workbookParts(sheets: Record<string, string>, { strings = [], date1904 = false, hidden = '' } = {}) {
  const names = Object.keys(sheets)
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`
  const listed = names.map(
    (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"${name === hidden ? ' state="hidden"' : ''}/>`,
  )
  const links = names.map((_, at) => link(`s${at}`, 'worksheet', `worksheets/sheet${at}.xml`))
  const formats = ['dd\\.mm\\.yyyy\\ hh:mm', '00000', '[Red]0.0&quot; mm&quot;'].map(
    (code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`,
  )
  const styles = [0, 14, 164, 165, 10, 166].map((id) => `<xf numFmtId="${id}"/>`)
  return {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}${link('a', 'styles', 'styles.xml')}${link('b', 'sharedStrings', 'sharedStrings.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${formats.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    ...Object.fromEntries(
      names.map((name, at) => [`xl/worksheets/sheet${at}.xml`, `<worksheet ${MAIN}><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
  }
}

export const workbookOf = (sheets: Record<string, string>, options = {}): Promise<Buffer> => zipOf(workbookParts(sheets, options))
