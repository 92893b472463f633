// The parts of a workbook (ECMA-376, SpreadsheetML) that plain tables need.
import { DAY_MS } from '../../../rules/time.ts'
import { type Cell, isTime, wallClockMs } from './table.ts'

const PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const MEDIA = 'application/vnd.openxmlformats-officedocument.spreadsheetml'

export const XLSX_TYPE = `${MEDIA}.sheet`

const MAX_CELL_CHARACTERS = 32_767
/** 1 January 1970, in Excel's count of days. */
const EPOCH_DAYS = 25_569
const WIDTH = { least: 10, most: 60, time: 20 }

/** Places in `cellXfs`. Text carries the quote prefix, so that it stays text even when someone edits the cell. */
const STYLE = { heading: 1, text: 2, time: 3 }
const STYLES = `<styleSheet ${MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="4">${[
  'numFmtId="0" fontId="0"',
  'numFmtId="0" fontId="1" applyFont="1"',
  'numFmtId="0" fontId="0" quotePrefix="1"',
  'numFmtId="164" fontId="0" applyNumberFormat="1"',
]
  .map((format) => `<xf ${format} fillId="0" borderId="0" xfId="0"/>`)
  .join('')}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' }
/** Markup, whatever XML forbids, and an underscore that would be taken for the start of an escape. */
const UNSAFE = /[&<>]|[^\t\n\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]|_(?=x[\dA-Fa-f]{4})/gu

function escaped(text: string): string {
  const fitting = text.length > MAX_CELL_CHARACTERS ? `${text.slice(0, MAX_CELL_CHARACTERS - 1)}…` : text
  return fitting.replace(UNSAFE, (found) => ENTITIES[found] ?? `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`)
}

const columnName = (index: number): string =>
  (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))

function cellXml(cell: Cell, place: string, textStyle: number): string {
  if (cell === null) return ''
  if (isTime(cell)) return `<c r="${place}" s="${STYLE.time}"><v>${wallClockMs(cell) / DAY_MS + EPOCH_DAYS}</v></c>`
  if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`
  if (typeof cell === 'boolean') return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`
  return `<c r="${place}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`
}

export function rowXml(row: Cell[], number: number): string {
  const style = number === 1 ? STYLE.heading : STYLE.text
  return `<row r="${number}">${row.map((cell, index) => cellXml(cell, columnName(index) + number, style)).join('')}</row>`
}

/** Up to the end of the heading row, which stays in view. The columns are made wide enough for `sample`. */
export function sheetStart(columns: string[], sample: Cell[][]): string {
  const lengthOf = (cell: Cell = null): number => (isTime(cell) ? WIDTH.time : String(cell ?? '').length)
  const widths = columns.map((name, index) => {
    const longest = sample.reduce((most, row) => Math.max(most, lengthOf(row[index])), Math.max(WIDTH.least, name.length))
    return `<col min="${index + 1}" max="${index + 1}" width="${Math.min(WIDTH.most, longest) + 2}" customWidth="1"/>`
  })
  const view = '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>'
  return `${PROLOGUE}<worksheet ${MAIN}><sheetViews>${view}</sheetViews><cols>${widths.join('')}</cols><sheetData>${rowXml(columns, 1)}`
}

export const SHEET_END = '</sheetData></worksheet>'

export const sheetPath = (index: number): string => `worksheets/sheet${index + 1}.xml`

function relationships(targets: [type: string, target: string][]): string {
  const links = targets.map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join('')}</Relationships>`
}

/** Every file of the archive but the sheets, as [path, text]. */
export function workbookParts(sheetNames: string[]): [string, string][] {
  const linked = sheetNames.map((_, index): [string, string] => ['worksheet', sheetPath(index)]).concat([['styles', 'styles.xml']])
  const sheets = sheetNames.map((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`)
  const types = [['sheet.main', 'workbook.xml'], ...linked].map(
    ([type, path]) => `<Override PartName="/xl/${path}" ContentType="${MEDIA}.${type}+xml"/>`,
  )
  return Object.entries({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(linked),
    'xl/styles.xml': STYLES,
  }).map(([path, xml]) => [path, PROLOGUE + xml])
}
