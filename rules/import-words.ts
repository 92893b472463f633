// How the command and the page speak of an import.

export const counted = (count: number): string => count.toLocaleString('en-GB')

export const rowCount = (count: number): string => `${counted(count)} row${count === 1 ? '' : 's'}`

export const countsInWords = ({ imported, duplicates, skipped }: Record<'imported' | 'duplicates' | 'skipped', number>): string =>
  `${rowCount(imported)} imported, ${counted(duplicates)} already there, ${counted(skipped)} skipped`

export const reasonInWords = ({ reason, count, lines }: { reason: string; count: number; lines: number[] }): string =>
  `${rowCount(count)} skipped: ${reason} (line${count === 1 ? '' : 's'} ${lines.join(', ')}${count > lines.length ? ', …' : ''})`

export function progressInWords({ stage, done, total }: { stage: 'reading' | 'storing' | 'judging'; done: number; total: number }): string {
  if (stage === 'reading') return 'Reading the file'
  return stage === 'storing' ? `Stored ${counted(done)} of ${rowCount(total)}` : `Judged ${counted(done)} of ${counted(total)} runs`
}
