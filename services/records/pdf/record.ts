import type { Snapshot } from '../../workers/snapshot.ts'
import type { Task } from '../../workers/task.ts'
import type { RecordInput, RunPapers } from '../gather.ts'
import { sealedEvidence } from '../sealed.ts'
import { note } from './blocks.ts'
import { amendments, manualReadings, overrides, revisions } from './changes.ts'
import { conditions, dispositions, inspections, release } from './decisions.ts'
import { framed, renderPdf } from './document.ts'
import { front } from './front.ts'
import { attachments, instruments, materials, welders } from './resources.ts'
import { runPages } from './runs.ts'
import { clockOf } from './words.ts'

const SECTIONS = [
  materials,
  welders,
  instruments,
  manualReadings,
  overrides,
  amendments,
  revisions,
  inspections,
  conditions,
  dispositions,
  attachments,
  release,
]

const KEY =
  '"Not shown" means that the evidence for a rule is missing. "Yard" in place of a clause, or "(yard)" after a figure, marks a limit that is the yard\'s own and comes from no standard.'

/** A vessel's process record. It is refused if the snapshot's evidence is not what `input` was judged on: see `withRecord`. */
export async function recordPdf(input: RecordInput, snapshot: Pick<Snapshot, 'evidence' | 'readings'>): Promise<Buffer> {
  const { vessel, revision, digest } = input
  const time = clockOf(input.timezone)
  const runs = vessel.runs.map((run, index) => {
    const papers = input.runs[index] as RunPapers
    return { run, papers, ...sealedEvidence(papers, snapshot) }
  })
  const frame = {
    title: `Process record of ${vessel.id}`,
    footer: [`Vessel ${vessel.id} · Record revision ${revision}`, `Digest ${digest}`],
  }
  const content = [
    front(input, runs, time),
    { ...note(KEY), marginTop: 8 },
    runPages(runs, time),
    SECTIONS.map((section) => section(input, time)),
  ]
  const definition = framed(frame, content)
  // Dated by its revision, so that one revision is always the same file.
  return renderPdf({ ...definition, info: { ...definition.info, creationDate: new Date(input.revised_at) } })
}

export default (async function* (input, store) {
  yield await recordPdf(input, store())
} satisfies Task<RecordInput, Uint8Array>)
