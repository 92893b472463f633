import { buffer } from 'node:stream/consumers'
import { LAYOUTS, type SheetKind } from '../../ingest/sheets/layouts.ts'
import { writeXlsx } from '../records/exports/xlsx.ts'

/** A workbook with the headings, and a second sheet that says what each column takes. */
export function templateOf(kind: SheetKind): Promise<Buffer> {
  const columns = LAYOUTS[kind].map(({ title }) => title)
  if (kind === 'thickness') columns.splice(1, 0, 'Point', 'Thickness (mm)')
  const about = Object.fromEntries(LAYOUTS[kind].map(({ title, hint }) => [title, hint]))
  return buffer(writeXlsx({ about, tables: [{ name: kind, columns, batches: [] }] }))
}
