import { at } from '../store/points.ts'
import { Thinner } from '../store/thinning.ts'
import type { Preview } from './schemas.ts'
import { type LogFile, readSheet } from './sheet.ts'

const POINTS = 1000

export default async function* previewTask(file: LogFile): AsyncGenerator<Preview> {
  const { contents, questions, sheet } = await readSheet(file)
  const span = { from: sheet.ts[0] ?? 0, to: sheet.ts.at(-1) ?? 0 }
  const series = sheet.series.map(({ sensor, quantity, values }) => {
    const thinner = new Thinner(span, POINTS)
    let count = 0
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return
      thinner.add(at(sheet.ts, row), value)
      count++
    })
    return { sensor, quantity, count, points: thinner.points() }
  })
  yield { ...contents, questions, series }
}
