// A workbook stores dates, percentages and zero-padded ids as plain numbers. Only the cell's format tells them apart.
import type { Archive } from './archive.ts'

export type Style = { kind: 'number' | 'date' | 'percent' } | { kind: 'padded'; digits: number }

/** The ids of the formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30), East Asian and Thai ones included. */
const DATE_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const

function builtInStyle(id: number): Style {
  if (id === 9 || id === 10) return { kind: 'percent' }
  return { kind: DATE_IDS.some(([first, last]) => id >= first && id <= last) ? 'date' : 'number' }
}

function styleOf(format: string): Style {
  const codes = format.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '')
  if (/[ymdhs]/i.test(codes)) return { kind: 'date' }
  if (/^0{2,30}$/.test(format)) return { kind: 'padded', digits: format.length }
  return { kind: codes.includes('%') ? 'percent' : 'number' }
}

/** By the index that a cell gives. */
export async function readStyles(archive: Archive, part: string): Promise<Style[]> {
  const custom = new Map<number, Style>()
  const ids: number[] = []
  let list = ''
  await archive.read(part, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name
      if (name === 'numFmt' && list === 'numFmts') custom.set(Number(numFmtId), styleOf(formatCode ?? ''))
      if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId ?? 0))
    },
    close(name) {
      if (name === list) list = ''
    },
  })
  return ids.map((id) => custom.get(id) ?? builtInStyle(id))
}
