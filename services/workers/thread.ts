// The worker thread's side: it runs tasks one step for each order.
import { constants, getPriority, setPriority } from 'node:os'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { parentPort, workerData } from 'node:worker_threads'
import { Refusal } from '../../rules/schemas/problems.ts'
import { openSnapshot, type Snapshot } from './snapshot.ts'
import type { Answer, Order, Task } from './task.ts'

// On Linux a priority belongs to one thread, so this lets alarms go first when the cores are busy. Elsewhere it would slow the whole process.
// The lowest priority would starve a document on a busy machine.
if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))

const running = new Map<number, AsyncGenerator<unknown>>()

async function* run(module: string, input: unknown): AsyncGenerator<unknown> {
  const { default: task }: { default: Task<unknown> } = await import(`../${module}.js`)
  let snapshot: Snapshot | undefined
  try {
    yield* task(input, () => (snapshot ??= openSnapshot(workerData.folder)))
  } finally {
    snapshot?.close()
  }
}

async function obey(order: Order): Promise<Answer> {
  const { id } = order
  if (order.do === 'start') running.set(id, run(order.module, order.input))
  try {
    const steps = running.get(id)
    const step = await (order.do === 'stop' ? steps?.return(undefined) : steps?.next())
    if (step && !step.done) return { id, piece: step.value }
    running.delete(id)
    return { id, done: true }
  } catch (error) {
    running.delete(id)
    if (!(error instanceof Refusal)) return { id, error: error instanceof Error ? error : new Error(String(error)) }
    return { id, refusal: { kind: error.kind, cause: error.problems.length > 0 ? error.problems : error.message } }
  }
}

parentPort?.on('message', async (order: Order) => {
  // A port hands over up to 1,000 messages before the event loop turns. Work done here would starve tasks that wait on zlib or a file.
  await nextTurn()
  const answer = await obey(order)
  try {
    parentPort?.postMessage(answer)
  } catch (error) {
    // What cannot cross to the other thread fails its own task, and not all the others with it.
    parentPort?.postMessage({ id: order.id, error: new Error(String('error' in answer ? answer.error : error)) } satisfies Answer)
  }
})
