import { existsSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { text } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { PACKAGE_ROOT } from '../../../services/package.ts'
import { Database } from '../../../services/store/database.ts'
import { Ledger } from '../../../services/store/ledger.ts'
import { Workers } from '../../../services/workers/workers.ts'
import { tempFolder } from '../../support/processes.ts'

function open() {
  const folder = tempFolder()
  const db = new Database(folder)
  const workers = new Workers(folder)
  onTestFinished(() => workers.close().then(() => db.close()))
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}')
  let count = 0
  /** Writes a task with this body, and gives its name. */
  function task(body: string) {
    const file = join(folder, `task-${count++}`)
    const imports = `import fs from 'node:fs'; import { Refusal } from '${pathToFileURL(join(PACKAGE_ROOT, 'dist/rules/schemas/problems.js'))}'`
    writeFileSync(`${file}.js`, `${imports}\nexport default async function* (input, store) { ${body} }`)
    return relative(join(PACKAGE_ROOT, 'dist/services'), file)
  }
  return { folder, workers, task, ledger: new Ledger(db), run: async (body: string) => text(await workers.stream(task(body), null)) }
}

test('a task streams text and bytes in order, past empty pieces', async () => {
  expect(await open().run("yield ''; yield 'a'; yield Buffer.alloc(0); yield Buffer.from('é')")).toBe('aé')
})

test('a task sees the store as it stood when it first asked', async () => {
  const { workers, task, ledger } = open()
  ledger.append('qa', 'note', 'a', {})
  const pieces = workers.pieces(task('store(); yield; yield store().ledger.head().seq'), null)
  await pieces.next()
  ledger.append('qa', 'note', 'b', {})
  expect((await pieces.next()).value).toBe(1)
})

test('a refusal keeps its kind, and a failure part-way breaks the download', async () => {
  const { run } = open()
  const refusal = await run("throw new Refusal('not_found', 'No such hull')").catch((error) => error)
  expect(refusal).toBeInstanceOf(Refusal)
  expect(refusal).toMatchObject({ kind: 'not_found', message: 'No such hull' })
  await expect(run("yield 'a'; throw new Error('Broken')")).rejects.toThrow('Broken')
})

test('a piece that cannot cross threads fails only its own task', async () => {
  const { workers, task, run } = open()
  const other = workers.pieces(task('yield 1; yield 2'), null)
  await other.next()
  await expect(run('yield () => {}')).rejects.toThrow('could not be cloned')
  expect((await other.next()).value).toBe(2)
})

test('busy tasks do not starve one that waits on the event loop', async () => {
  const { workers, task } = open()
  const waiter = workers.pieces(task('yield 1; await new Promise(setImmediate); yield 2'), null)
  // While one of these takes a step, the order for the other's next step arrives.
  const busy = task('for (;;) yield Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)')
  const pair = [workers.pieces(busy, null), workers.pieces(busy, null)]
  await Promise.all([waiter, ...pair].map((pieces) => pieces.next()))
  let [steps, served] = [0, false]
  const draining = pair.map(async (pieces) => {
    while (!served && steps++ < 100) await pieces.next()
  })
  await waiter.next()
  served = true
  await Promise.all(draining)
  expect(steps).toBeLessThan(20)
})

test('a thread that ends is replaced', async () => {
  const { run } = open()
  await expect(run('process.exit()')).rejects.toThrow('has ended')
  expect(await run("yield 'again'")).toBe('again')
})

test('too many tasks are refused, and an abandoned download ends its task and frees its place', async () => {
  const { folder, workers, task, run } = open()
  const ended = join(folder, 'ended')
  const endless = task("try { for (;;) yield 'x' } finally { fs.writeFileSync(input, '') }")
  const [first] = await Promise.all(Array.from({ length: 32 }, () => workers.stream(endless, ended)))
  await expect(run("yield 'a'")).rejects.toThrow('32 documents')
  first?.destroy()
  await expect.poll(() => existsSync(ended)).toBe(true)
  expect(await run("yield 'a'")).toBe('a')
})
