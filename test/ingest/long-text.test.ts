import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { openTable } from '../../ingest/tables/index.ts'

test.each(['utf-8', 'utf-16le'])(
  'cells, letters and line ends survive the seams between the pieces of a long %s file',
  async (encoding) => {
    const notes = Array.from({ length: 9000 }, (_, row) => (row % 3 ? `é${row}` : `°${'x'.repeat(row % 900 ? row % 41 : 30_000)}\nend`))
    const text = notes.map((note, row) => `${row};${row % 3 ? note : `"${note}"`};1`).join('\n')
    const table = await openTable(iconv.encode(`sep=;\n${text}\n\x1a`.replaceAll('\n', '\r\n'), encoding, { addBOM: true }))
    const rows = []
    for await (const batch of table.rows()) rows.push(...batch)
    expect(rows).toEqual(notes.map((note, row) => ({ line: 2 + row + Math.ceil(row / 3), cells: [`${row}`, note, '1'] })))
  },
)
