import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Asset } from '../../rules/schemas/asset.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { TooBusy } from '../auth/passwords.ts'
import type { Core } from '../core.ts'
import { Attachments } from '../store/attachments.ts'
import type { Workers } from '../workers/workers.ts'
import { ownerOf, recordBegun, recordFinished } from './history.ts'
import type previewTask from './preview-task.ts'
import type readTask from './read-task.ts'
import type { Contents, ImportOptions, ImportResult, Preview, Progress } from './schemas.ts'
import type { LogFile, Sheet } from './sheet.ts'
import { storeSlice } from './slice.ts'

/** Each holds a whole file in memory. */
const MAX_FILES = 4

export interface Upload {
  asset: Asset
  bytes: Buffer
  options: ImportOptions
}

export interface ImportOrder extends Upload {
  filename?: string
  actor: string
  /** The sender's name for this import, under which it can ask how far it has come. */
  key?: string
}

const sensorsOf = ({ columns }: Contents, { sensor }: ImportOptions): string[] => [
  ...new Set(columns.flatMap((column) => (column.quantity ? [column.sensor ?? sensor] : []))),
]

/** Readings under a name that the asset does not list would leave its runs as incomplete as before. */
function withSensorNotes<Read extends Contents>(contents: Read, { asset, options }: Upload): Read {
  const listed = asset.sensors?.map(({ id }) => id) ?? []
  const strangers = listed.length > 0 ? sensorsOf(contents, options).filter((sensor) => !listed.includes(sensor)) : []
  const notes = strangers.map((sensor) => `${asset.id} lists no sensor "${sensor}". Its sensors are ${listed.join(', ')}`)
  return { ...contents, notes: [...contents.notes, ...notes] }
}

/** Takes logger files in: read on the worker thread, kept as evidence, then stored a slice at a time. */
export class Importer {
  readonly #core: Core
  readonly #workers: Workers
  readonly #inHand = new Set<Progress & { key?: string }>()

  constructor(core: Core, workers: Workers) {
    this.#core = core
    this.#workers = workers
  }

  progress(key: string): Progress | undefined {
    const found = [...this.#inHand].find((one) => one.key === key)
    return found && { stage: found.stage, done: found.done, total: found.total }
  }

  /** Stores nothing. */
  preview(upload: Upload): Promise<Preview> {
    return this.#admit(undefined, async () =>
      withSensorNotes(await this.#workers.answer<typeof previewTask>('imports/preview-task', this.#fileOf(upload)), upload),
    )
  }

  import(order: ImportOrder): Promise<ImportResult> {
    return this.#admit(order.key, async (progress) => {
      const pieces = this.#workers.pieces<typeof readTask>('imports/read-task', this.#fileOf(order))
      try {
        const contents = (await pieces.next()).value as Contents
        return await this.#take(order, withSensorNotes(contents, order), pieces as AsyncIterable<Sheet>, progress)
      } finally {
        await pieces.return(undefined)
      }
    })
  }

  async #admit<Result>(key: string | undefined, work: (progress: Progress) => Promise<Result>): Promise<Result> {
    if (this.#inHand.size >= MAX_FILES) throw new TooBusy(`${MAX_FILES} logger files are being read already. Try again in a moment`)
    const progress = { key, stage: 'reading' as const, done: 0, total: 0 }
    this.#inHand.add(progress)
    try {
      return await work(progress)
    } finally {
      this.#inHand.delete(progress)
    }
  }

  #fileOf({ asset, bytes, options: { sensor, timezone = this.#core.yard.timezone, ...options } }: Upload): LogFile {
    if (bytes.length === 0) throw new Refusal('invalid', 'The file is empty')
    return { bytes, sensor, options: { ...options, timezone, kind: asset.kind, now: Date.now() } }
  }

  async #keep({ asset, bytes, options, actor, filename: given }: ImportOrder, contents: Contents) {
    const { columns, zone, from, to, rows, encoding } = contents
    const filename = given ?? `logger-file.${encoding ? 'csv' : 'xlsx'}`
    const original = { filename, media_type: 'application/octet-stream', content: bytes }
    const { id: attachment, sha256 } = await new Attachments(this.#core.db).add(ownerOf(asset.id), original, actor)
    const begun = { attachment, filename, sha256, sensors: sensorsOf(contents, options), options, columns, zone, from, to, rows }
    return { id: recordBegun(this.#core, asset.id, begun, actor), filename }
  }

  async #take(order: ImportOrder, contents: Contents, slices: AsyncIterable<Sheet>, progress: Progress): Promise<ImportResult> {
    const { runs } = this.#core
    const { asset, actor } = order
    const { from, to, rows, skipped, reasons, notes } = contents
    const { id, filename } = await this.#keep(order, contents)
    const touched = from && to ? runs.index.overlapping(asset.id, { from: Date.parse(from), to: Date.parse(to) }) : []
    let imported = 0
    Object.assign(progress, { stage: 'storing', total: rows - skipped })
    await runs.holdingReviews(asset.id, async () => {
      for await (const slice of slices) {
        imported += storeSlice(this.#core, asset, slice, actor)
        progress.done += slice.ts.length
      }
    })
    const counts = { imported, duplicates: progress.done - imported, skipped }
    recordFinished(this.#core, asset.id, { import: id, filename, ...counts, reasons, notes }, actor)

    Object.assign(progress, { stage: 'judging', done: 0, total: touched.length })
    const judged: ImportResult['runs'] = []
    for (const before of touched) {
      await nextTurn()
      const { vessel, verdict } = runs.summary(before.id) ?? before
      progress.done = judged.push({ id: before.id, vessel, verdict_before: before.verdict, verdict })
    }
    return { id, ...counts, ...contents, runs: judged }
  }
}
