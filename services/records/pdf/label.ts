import type { Task } from '../../workers/task.ts'
import { renderPdf } from './document.ts'
import { printable } from './fonts.ts'
import { qrCode } from './qr.ts'

export interface Label {
  /** What it is stuck on, such as "Vessel". */
  kind: string
  id: string
  lines: string[]
  url: string
}

const MM_PT = 72 / 25.4
const [WIDTH_PT, HEIGHT_PT, MARGIN_PT, CODE_PT] = [100 * MM_PT, 50 * MM_PT, 5 * MM_PT, 38 * MM_PT]
const TEXT_PT = WIDTH_PT - CODE_PT - 3 * MARGIN_PT
const MAX_LINE = 44

/** The largest size at which a text fits an area, allowing for wide letters and ragged lines. */
const sizeFor = (text: string, height_pt: number, largest_pt: number): number =>
  Math.min(largest_pt, Math.sqrt((TEXT_PT * height_pt) / (1.5 * printable(text).length)))

const shortened = (line: string): string => ([...line].length > MAX_LINE ? `${[...line].slice(0, MAX_LINE - 1).join('')}…` : line)

/** One label of 100 × 50 mm. It gives no verdict and no shelf, since those change after it is stuck on. */
export function labelPdf({ kind, id, lines, url }: Label): Promise<Buffer> {
  const details = lines.map((line) => shortened(line.replace(/\s+/g, ' ')))
  return renderPdf({
    info: { title: `${kind} ${id}` },
    pageSize: { width: WIDTH_PT, height: HEIGHT_PT },
    pageMargins: [MARGIN_PT, MARGIN_PT, MARGIN_PT, 2],
    defaultStyle: { color: 'black' },
    content: {
      columnGap: MARGIN_PT,
      columns: [
        { width: CODE_PT, stack: [qrCode(url, CODE_PT)] },
        {
          width: TEXT_PT,
          stack: [
            kind,
            { text: id, bold: true, fontSize: sizeFor(id, 44, 16), margin: [0, 1, 0, 4] },
            { stack: details, fontSize: sizeFor(details.join(''), 55, 8) },
          ],
        },
      ],
    },
  })
}

export default (async function* (label) {
  yield await labelPdf(label)
} satisfies Task<Label, Uint8Array>)
