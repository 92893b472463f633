import { Command } from 'commander'
import type { Core } from '../core.ts'
import { readUpTo } from './files.ts'
import { postJson, type Remote, RemoteRefusal, tokenOption, urlOption } from './remote.ts'

type Applied = ReturnType<Core['apply']>

async function readDocument(file: string, declared: string | undefined): Promise<unknown> {
  const { MAX_FILE_BYTES, readYardFile } = await import('./yard-file.ts')
  try {
    const bytes = await readUpTo(file, MAX_FILE_BYTES)
    const { document, text, encoding, guessed } = readYardFile(bytes, declared)
    if (guessed) {
      const sample = /.{0,30}\P{ASCII}.{0,30}/u.exec(text)?.[0].trim()
      console.error(`${file} is not UTF-8, so it was read as ${encoding}: ${sample}\nIf that looks wrong, apply it again with --encoding.`)
    }
    return document
  } catch (error) {
    throw new Error(`${file}: ${(error as Error).message}`)
  }
}

function report(applied: Applied): void {
  for (const change of ['created', 'updated'] as const) {
    for (const { kind, id, revision } of applied[change]) console.log(`${change} ${kind} ${id}${revision ? ` (revision ${revision})` : ''}`)
  }
  console.log(`${applied.created.length} created, ${applied.updated.length} updated, ${applied.unchanged.length} unchanged`)
}

async function apply(file: string, { encoding, ...remote }: Remote & { encoding?: string }): Promise<void> {
  const document = await readDocument(file, encoding)
  try {
    report(await postJson<Applied>(remote, '/apply', document))
  } catch (error) {
    if (!(error instanceof RemoteRefusal) || error.problems.length === 0) throw error
    for (const { path, message } of error.problems) console.error([file, path, message].filter(Boolean).join(': '))
    throw new Error('Nothing was applied')
  }
}

export const applyCommand = new Command('apply')
  .description('create or update what a yard document lists, on a running service')
  .argument('<file>', 'the document, in JSON or YAML')
  .addOption(urlOption())
  .addOption(tokenOption())
  .option('--encoding <name>', "the file's code page, such as windows-1252, where it is not Unicode")
  .action(apply)
