import { join } from 'node:path'
import { Readable } from 'node:stream'
import { Worker } from 'node:worker_threads'
import { Refusal } from '../../rules/schemas/problems.ts'
import { TooBusy } from '../auth/passwords.ts'
import { PACKAGE_ROOT } from '../package.ts'
import type { Answer, Order, Task } from './task.ts'

const MAX_TASKS = 32
/** An idle thread gives its memory back. A task that nobody reads gives up its snapshot, which would keep the write-ahead log growing. */
const IDLE_MS = 30_000
const UNREAD_MS = 120_000
/** With the default nursery, a thread that reads a long file holds tens of megabytes of garbage. */
const HEAP = { maxYoungGenerationSizeMb: 8 }
/** Node runs only built code in a thread, so the tasks come from dist even when the caller is run from source. */
const THREAD = join(PACKAGE_ROOT, 'dist', 'services', 'workers', 'thread.js')

type InputOf<T> = T extends Task<infer Input, unknown> ? Input : never
type PieceOf<T> = T extends Task<never, infer Piece> ? Piece : never

/** Runs PDFs, exports and other heavy work on a second thread, so that it never holds up an alarm. */
export class Workers {
  readonly #folder: string
  readonly #waiting = new Map<number, (answer: Answer) => void>()
  #thread: Worker | undefined
  #idle: NodeJS.Timeout | undefined
  #tasks = 0
  #lastId = 0

  constructor(folder: string) {
    this.#folder = folder
  }

  /** The pieces that a task yields. `module` is its path under `services/`, with no extension; give its type as `T`. */
  async *pieces<T extends Task>(module: string, input: InputOf<T>): AsyncGenerator<PieceOf<T>> {
    if (this.#tasks >= MAX_TASKS) throw new TooBusy(`${MAX_TASKS} documents are being made already. Try again in a moment`)
    const [id, thread] = [++this.#lastId, this.#open()]
    this.#tasks++
    try {
      let answer = await this.#ask(thread, { id, do: 'start', module, input })
      for (; 'piece' in answer; answer = await this.#ask(thread, { id, do: 'next' })) yield answer.piece as PieceOf<T>
      if ('refusal' in answer) throw new Refusal(answer.refusal.kind, answer.refusal.cause)
      if ('error' in answer) throw answer.error
    } finally {
      thread.postMessage({ id, do: 'stop' } satisfies Order)
      if (--this.#tasks === 0) this.#idle = setTimeout(() => this.close(), IDLE_MS).unref()
    }
  }

  /** For a task that has one answer. Until then it may yield undefined, to give way. */
  async answer<T extends Task>(module: string, input: InputOf<T>): Promise<Exclude<PieceOf<T>, undefined>> {
    for await (const piece of this.pieces<T>(module, input)) if (piece !== undefined) return piece as Exclude<PieceOf<T>, undefined>
    throw new Error(`The task ${module} gave no answer`)
  }

  /** A task's bytes, for a download. It waits for the first of them, so that a refusal comes before any header is sent. */
  async stream<T extends Task<never, Uint8Array | string>>(module: string, input: InputOf<T>): Promise<Readable> {
    const pieces = this.pieces<T>(module, input)
    let ready: IteratorResult<PieceOf<T>> | undefined = await pieces.next()
    const unread = setTimeout(() => stream.destroy(), UNREAD_MS).unref()
    const stream: Readable = new Readable({
      async read() {
        unread.refresh()
        try {
          let step = ready ?? (await pieces.next())
          ready = undefined
          while (!step.done && (step.value as Uint8Array | string).length === 0) step = await pieces.next()
          stream.push(step.done ? null : step.value)
        } catch (error) {
          stream.destroy(error as Error)
        }
      },
      destroy(error, done) {
        clearTimeout(unread)
        pieces.return(undefined).then(() => done(error), done)
      },
    })
    return stream
  }

  async close(): Promise<void> {
    clearTimeout(this.#idle)
    const thread = this.#thread
    this.#lost(thread, new Error('The service is stopping'))
    await thread?.terminate()
  }

  #open(): Worker {
    clearTimeout(this.#idle)
    if (this.#thread) return this.#thread
    const thread = new Worker(THREAD, { workerData: { folder: this.#folder }, execArgv: [], resourceLimits: HEAP })
    thread.on('message', (answer: Answer) => {
      this.#waiting.get(answer.id)?.(answer)
      this.#waiting.delete(answer.id)
    })
    thread.on('error', (error: Error) => this.#lost(thread, error))
    thread.on('exit', () => this.#lost(thread, new Error('The worker thread has ended')))
    this.#thread = thread
    return thread
  }

  #ask(thread: Worker, order: Order): Promise<Answer> {
    if (thread !== this.#thread) return Promise.resolve({ id: order.id, error: new Error('The worker thread has ended') })
    return new Promise((resolve) => {
      thread.postMessage(order)
      this.#waiting.set(order.id, resolve)
    })
  }

  #lost(thread: Worker | undefined, error: Error): void {
    if (thread !== this.#thread) return
    this.#thread = undefined
    for (const [id, answer] of this.#waiting) answer({ id, error })
    this.#waiting.clear()
  }
}
