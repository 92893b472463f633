import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import { ZipFile } from 'yazl'
import { RULES_VERSION } from '../../../rules/judge.ts'
import { VERSION } from '../../package.ts'
import { Attachments } from '../../store/attachments.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import type { Task } from '../../workers/task.ts'
import type { RecordInput } from '../gather.ts'
import { recordPdf } from '../pdf/record.ts'
import { sealedEvidence } from '../sealed.ts'
import { SigningKey } from '../signing.ts'
import { DOSSIER_FORMAT, FILES, type Manifest, traceCsv } from './manifest.ts'

type Content = () => Iterable<string | Buffer> | AsyncIterable<Buffer>

const README = `This is the dossier of one vessel, made by Hullwatch.

record.pdf      The process record, for reading
record.json     The same, with every finding and the seal of each run
runs/           For each run: its events and registers (facts.json), recipe revision and raw readings
attachments/    The files attached to the vessel and to its material lots, and the logger files behind its readings
manifest.json   The SHA-256 of every file above, and the yard's public key
manifest.sig    The Ed25519 signature of manifest.json

To check it, offline:  hullwatch verify DOSSIER.zip
Compare the fingerprint that it prints with the one that the yard gave you.
`

const json = (value: unknown): string[] => [`${JSON.stringify(value, null, 2)}\n`]

/** Safe on every file system. The number keeps it unique; the true name is in record.json. */
function nameOf(index: number, text: string): string {
  const plain = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '_')
    .replace(/\.{2,}/g, '.')
  return `${String(index + 1).padStart(2, '0')}-${plain.slice(-60).replace(/\.$/, '')}`
}

function addRuns(input: RecordInput, store: Snapshot, contents: Map<string, Content>): Manifest['runs'] {
  return input.runs.map((papers, index) => {
    const { facts, traces } = sealedEvidence(papers, store)
    const folder = `runs/${nameOf(index, papers.id)}`
    contents.set(`${folder}/facts.json`, () => json(facts))
    if (facts.recipe) contents.set(`${folder}/recipe.json`, () => json(facts.recipe))
    const readings = traces.map((trace, at) => {
      const name = `${folder}/readings/${nameOf(at, `${trace.sensor}-${trace.quantity}.csv`)}`
      contents.set(name, () => traceCsv(trace))
      return name
    })
    return { id: papers.id, sealed: input.vessel.runs[index]?.ended_at !== null, facts: `${folder}/facts.json`, readings }
  })
}

async function addAttachments(input: RecordInput, store: Snapshot, contents: Map<string, Content>): Promise<void> {
  const files = new Attachments(store.db)
  for (const [index, file] of input.attachments.entries()) {
    // Read once now, so that an altered file is a clear refusal and not a broken download.
    await files.read(file)
    contents.set(`attachments/${nameOf(index, file.filename)}`, async function* () {
      yield await files.read(file)
    })
  }
}

/** The zip takes one file at a time, so each digest is known by the time that the manifest, which comes last, is asked for. */
function zipOf(contents: Map<string, Content>, manifestOf: (files: Manifest['files']) => Manifest, key: SigningKey): Readable {
  const zip = new ZipFile()
  const output = zip.outputStream as Readable
  const files: Manifest['files'] = {}
  let manifest = Buffer.alloc(0)
  function add(name: string, content: Content): void {
    zip.addReadStreamLazy(name, (ready) =>
      ready(
        null,
        Readable.from(content()).on('error', (error) => output.destroy(error)),
      ),
    )
  }
  for (const [name, content] of contents) {
    add(name, async function* () {
      const hash = createHash('sha256')
      for await (const piece of content()) {
        hash.update(piece)
        yield Buffer.from(piece)
      }
      files[name] = hash.digest('hex')
    })
  }
  add(FILES.manifest, () => {
    manifest = Buffer.from(json(manifestOf(files)).join(''))
    return [manifest]
  })
  add(FILES.signature, () => [key.sign(manifest)])
  zip.on('error', (error) => output.destroy(error)).end()
  return output
}

export default (async function* (input, open) {
  const store = open()
  const pdf = await recordPdf(input, store)
  const contents = new Map<string, Content>([
    [FILES.readme, () => [README]],
    [FILES.pdf, () => [pdf]],
    [FILES.record, () => json(input)],
  ])
  const runs = addRuns(input, store, contents)
  await addAttachments(input, store, contents)
  const key = new SigningKey(store.db.folder)
  const { id: vessel, state, verdict } = input.vessel
  const versions = { format: DOSSIER_FORMAT, hullwatch_version: VERSION, rules_version: RULES_VERSION }
  const about = {
    vessel,
    state,
    verdict,
    record: { revision: input.revision, digest: input.digest },
    chain: key.signHead(store.ledger.head()),
    runs,
  }
  yield* zipOf(contents, (files) => ({ ...versions, ...about, files }), key)
} satisfies Task<RecordInput, Uint8Array>)
