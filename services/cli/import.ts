import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import { Command, InvalidArgumentError, Option } from 'commander'
import { countsInWords, progressInWords, reasonInWords } from '../../rules/import-words.ts'
import { MAX_UPLOAD_BYTES } from '../defaults.ts'
import type { ImportResult, Progress } from '../imports/schemas.ts'
import { readUpTo } from './files.ts'
import { call, type Remote, RemoteRefusal, tokenOption, urlOption } from './remote.ts'

const POLL_MS = 500

interface Flags extends Remote {
  asset: string
  sensor?: string
  timezone?: string
  dateOrder?: string
  unit?: string
  encoding?: string
  decimal?: string
  column?: object[]
}

/** The flag that answers each question that the service may ask. */
const ANSWERS: Record<string, string> = {
  date_order: '--date-order dmy, mdy or ymd',
  unit: '--unit c or f',
  encoding: '--encoding NAME, such as windows-1252',
  decimal: '--decimal . or ,',
  timezone: '--timezone NAME, such as Europe/Oslo',
  columns: '--column N=ignore, N=QUANTITY or N=:SENSOR, counting from 1',
}

function addColumn(text: string, earlier: object[] = []): object[] {
  const [, place, what, sensor] = /^([1-9]\d*)=(\w*)(?::(.+))?$/.exec(text) ?? []
  if (!what && !sensor) throw new InvalidArgumentError('Write it as 3=ignore, 3=surface_temp_c, 3=:gantry or 3=surface_temp_c:mould.')
  return [...earlier, { index: Number(place) - 1, ...(what === 'ignore' ? { ignore: true } : { quantity: what || undefined, sensor }) }]
}

/** Says on standard error how far an import has come, until the function that it returns is called. */
function followProgress(remote: Remote, key: string, file: string): () => void {
  let [last, following] = ['', true]
  const wipe = process.stderr.isTTY ? '\r\x1b[K' : ''
  function say(words: string): void {
    if (following && words !== last) process.stderr.write(`${wipe}${file}: ${words}${wipe ? '' : '\n'}`)
    last = words
  }
  async function poll(): Promise<void> {
    // Whatever is wrong with the connection, the import's own request reports it.
    const answer = await call<{ progress: Progress | null }>(remote, `/import-progress/${key}`).catch(() => undefined)
    if (answer?.progress) say(progressInWords(answer.progress))
    if (following) timer.refresh()
  }
  const timer = setTimeout(poll, POLL_MS)
  say('Sending')
  return () => {
    following = false
    clearTimeout(timer)
    process.stderr.write(wipe)
  }
}

async function send(file: string, flags: Flags): Promise<ImportResult> {
  const { asset, sensor, timezone, dateOrder: date_order, unit, encoding, decimal, column } = flags
  const body = await readUpTo(file, MAX_UPLOAD_BYTES)
  const progress = randomUUID()
  const columns = column && JSON.stringify(column)
  const given = Object.entries({ sensor, timezone, date_order, unit, encoding, decimal, columns, progress, filename: basename(file) })
  const query = new URLSearchParams(given.filter((pair): pair is [string, string] => pair[1] !== undefined))
  const stop = followProgress(flags, progress, file)
  const content = { body, type: 'application/octet-stream' }
  return call<ImportResult>(flags, `/assets/${encodeURIComponent(asset)}/imports?${query}`, content).finally(stop)
}

function report(file: string, result: ImportResult): void {
  const { from, to, zone, reasons, notes, runs } = result
  const changed = runs.filter(({ verdict, verdict_before }) => verdict !== verdict_before)
  const lines = [
    ...(from ? [`${from} to ${to}, read as ${zone}`] : []),
    ...reasons.map(reasonInWords),
    ...notes,
    ...changed.map(({ id, verdict, verdict_before }) => `Run ${id} was ${verdict_before}, and is now ${verdict}`),
    ...(runs.length > changed.length ? [`Runs in this period whose verdict stands: ${runs.length - changed.length}`] : []),
  ]
  console.log([`${file}: ${countsInWords(result)}`, ...lines].join('\n  '))
}

function complaintsOf(error: Error): string[] {
  if (!(error instanceof RemoteRefusal) || error.problems.length === 0) return [error.message]
  return error.problems.map(({ path, message }) =>
    ANSWERS[path] ? `${message}\n  Answer with ${ANSWERS[path]}` : [path, message].filter(Boolean).join(': '),
  )
}

/** A file that is refused does not stop the next. */
async function importFiles(files: string[], flags: Flags): Promise<void> {
  let failed = 0
  for (const file of files) {
    try {
      report(file, await send(file, flags))
    } catch (error) {
      failed++
      for (const complaint of complaintsOf(error as Error)) console.error(`${file}: ${complaint}`)
    }
  }
  if (failed > 0) throw new Error(files.length === 1 ? 'The file was not imported' : `Not imported: ${failed} of ${files.length} files`)
}

export const importCommand = new Command('import')
  .description("import loggers' files into a running service")
  .argument('<file...>', 'CSV, text or xlsx, as the logger or a spreadsheet saved it')
  .requiredOption('--asset <id>', 'where the logger hung')
  .option('--sensor <id>', 'the measuring point that it stands for (default: "main")')
  .option('--timezone <name>', "for times that name no zone (default: the yard's)")
  .addOption(new Option('--date-order <order>', 'where the dates do not tell').choices(['dmy', 'mdy', 'ymd']))
  .addOption(new Option('--unit <unit>', 'for temperatures that name none').choices(['c', 'f']))
  .option('--encoding <name>', "the file's code page, such as windows-1250")
  .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
  .option('--column <n=choice>', 'what column n is: ignore, QUANTITY, :SENSOR or QUANTITY:SENSOR; may be repeated', addColumn)
  .addOption(urlOption())
  .addOption(tokenOption())
  .action(importFiles)
