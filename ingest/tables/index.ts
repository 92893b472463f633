// Every file that holds a table is read here: logger exports and spreadsheets, as delimited text or xlsx.
import { refuse } from '../refuse.ts'
import { openDelimited } from './delimited.ts'
import { isZip, refuseOtherFormats } from './formats.ts'
import type { Table, TableOptions } from './table.ts'
import { openWorkbook } from './workbook.ts'

export { type DateOrder, dateIn, dateOrderOf, wallClockMs } from './dates.ts'
export { type Decimal, decimalOf, numberIn, textIn } from './numbers.ts'
export { allRows, askFor, type Cell, type Row, type SerialDate, type Table, type TableOptions } from './table.ts'

/** The bytes decide the format, whatever the file is called. Damage deep in a workbook is refused when `rows` comes to it. */
export async function openTable(bytes: Buffer, options: TableOptions = {}): Promise<Table> {
  if (bytes.length === 0) refuse('The file is empty')
  if (isZip(bytes)) return openWorkbook(bytes, options.sheet)
  refuseOtherFormats(bytes)
  return openDelimited(bytes, options.encoding)
}
