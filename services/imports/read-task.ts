import { Refusal } from '../../rules/schemas/problems.ts'
import type { Contents } from './schemas.ts'
import { type LogFile, readSheet, rowsOf, type Sheet } from './sheet.ts'

/** Storing this many takes a few milliseconds, which is all that an alarm may have to wait. */
const SLICE_VALUES = 1024

/** What the file holds, and then its rows, oldest first. */
export default async function* readTask(file: LogFile): AsyncGenerator<Contents | Sheet> {
  const { contents, questions, sheet } = await readSheet(file)
  if (questions.length > 0) throw new Refusal('invalid', questions)
  yield contents
  const rows = Math.ceil(SLICE_VALUES / sheet.series.length)
  for (let start = 0; start < sheet.ts.length; start += rows) yield rowsOf(sheet, start, start + rows)
}
