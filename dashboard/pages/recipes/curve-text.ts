import type { Curve } from '../../../rules/curve.ts'
import { MAX_CURVE_POINTS } from '../../../rules/schemas/recipe-common.ts'
import { parseNumber } from '../../forms/values.ts'

const separatorOf = (line: string): RegExp =>
  /[\t;]/.test(line) ? /[\t;]/ : /^[^,]*,[^,]*$/.test(line) && !/\d +[-\d]/.test(line) ? /,/ : /,? +/

/** Two columns from a spreadsheet, seconds and °C, under an optional heading. Throws on any line that it cannot be sure of. */
export function parseCurve(text: string): Curve {
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({ line: line.trim(), number: index + 1 }))
  const rows = lines.filter(({ line }) => /[^;,\s]/.test(line))
  const heading = rows[0] && !/^["\s]*[-\d.,]/.test(rows[0].line) ? rows.shift()?.line : undefined
  if (heading && /\b(min(ute)?s?|h|hours?)\b|°F/i.test(heading.replaceAll('_', ' ')))
    throw new Error('The columns must be in seconds and °C.')
  if (rows.length === 0 || rows.length > MAX_CURVE_POINTS) throw new Error(`Paste between 1 and ${MAX_CURVE_POINTS} points.`)
  return rows.map(({ line, number }) => {
    const [time, value, ...rest] = line.split(separatorOf(line)).map((cell) => parseNumber(cell.replaceAll('"', '')))
    if (typeof time !== 'number' || typeof value !== 'number' || rest.some((cell) => cell !== undefined))
      throw new Error(`Line ${number} must be two numbers, seconds and °C, with no thousands separator.`)
    return [time, value]
  })
}
