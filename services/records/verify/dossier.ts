import { canonicalJson } from '../../../rules/canonical.ts'
import type { Judgement } from '../../../rules/finding.ts'
import { judge, RULES_VERSION } from '../../../rules/judge.ts'
import type { Trace } from '../../../rules/reading.ts'
import type { RunFacts } from '../../../rules/run.ts'
import { judgeVessel } from '../../../rules/vessel/judge.ts'
import { MANIFEST_FILE as BACKUP_MANIFEST } from '../../backup/manifest.ts'
import { sealEvidence } from '../../monitor/seal.ts'
import { sha256 } from '../../store/ledger.ts'
import { DOSSIER_FORMAT, FILES, Manifest, pointsOfCsv } from '../dossier/manifest.ts'
import { type RecordInput, recordDigest } from '../gather.ts'
import { isGenuine, isSignedBy } from '../signing.ts'
import { withArchive } from './archive.ts'
import { causeOf, type Report } from './report.ts'

type Read = (name: string) => Promise<Buffer>

/** Wording may change from release to release; statuses change only with the version of the rules. */
const outcomeOf = ({ verdict, findings }: Judgement): string =>
  canonicalJson([verdict, findings.map(({ rule, status }) => `${rule} ${status}`).sort()])

/** The same rules must give the same result, and every earlier version is still here. Later rules may not, and that is no sign of tampering. */
function disagree(report: Report, what: string, version: number, difference: string): void {
  if (version <= RULES_VERSION) report.faults.push(`${what} ${difference}`)
  else
    report.notes.push(
      `RULES CHANGED: ${what} ${difference}. It was judged by rules version ${version}, and this is version ${RULES_VERSION}. That is not tampering`,
    )
}

async function checkFiles({ files }: Manifest, names: string[], read: Read, report: Report): Promise<void> {
  for (const name of names) {
    if (!Object.hasOwn(files, name) && name !== FILES.manifest && name !== FILES.signature)
      report.faults.push(`${name} was added: the manifest does not list it`)
  }
  for (const [name, digest] of Object.entries(files)) {
    if (!names.includes(name)) report.faults.push(`${name} is missing`)
    else if ((await read(name).then(sha256, () => '')) !== digest) report.faults.push(`${name} has been altered`)
  }
}

async function checkRun(manifest: Manifest, record: RecordInput, index: number, read: Read, report: Report): Promise<void> {
  const [run, papers, listed] = [record.vessel.runs[index], record.runs[index], manifest.runs[index]]
  if (!run || !papers || listed?.id !== run.id) throw new Error('its manifest and its record list different runs')
  const facts: RunFacts = JSON.parse(String(await read(listed.facts)))
  const traces: Trace[] = []
  for (const [at, { asset, sensor, quantity }] of papers.seal.traces.entries()) {
    traces.push({ asset, sensor, quantity, ...pointsOfCsv(String(await read(listed.readings[at] ?? 'a trace'))) })
  }
  const { digest } = sealEvidence(facts, traces)
  if (facts.id !== run.id || digest !== papers.seal.digest || digest !== (run.evidence?.digest ?? digest)) {
    report.faults.push(`Run ${run.id}: the evidence is not what its verdict sealed`)
    return
  }
  const rules_version = run.rules_version ?? manifest.rules_version
  const again = judge({ ...facts, rules_version }, traces)
  if (outcomeOf(again) === outcomeOf(run))
    report.notes.push(`Run ${run.id}: ${run.verdict}${listed.sealed ? '' : ' (open, so not sealed)'}, confirmed from its evidence`)
  else {
    const difference =
      again.verdict === run.verdict
        ? 'has findings that differ from what its evidence gives'
        : `is recorded as ${run.verdict}, but its evidence gives ${again.verdict}`
    disagree(report, `Run ${run.id}`, rules_version, difference)
  }
}

async function checkRecord(manifest: Manifest, read: Read, report: Report): Promise<void> {
  const record: RecordInput = JSON.parse(String(await read(FILES.record)))
  const { id, state, verdict } = record.vessel
  const agrees = id === manifest.vessel && state === manifest.state && verdict === manifest.verdict
  if (!agrees || recordDigest(record) !== manifest.record.digest)
    report.faults.push('The record is not the one that the manifest describes')
  for (const index of record.vessel.runs.keys()) await checkRun(manifest, record, index, read, report)
  const again = judgeVessel(record.vessel)
  if (again.state === state && again.verdict === verdict)
    report.notes.push(
      `Vessel ${id}: ${verdict}, ${state.replace('_', ' ')}${again.flagged ? ' but FLAGGED since' : ''}, confirmed from its runs and inspections`,
    )
  else
    disagree(
      report,
      `Vessel ${id}`,
      manifest.rules_version,
      `is recorded as ${verdict} and ${state}, but its record gives ${again.verdict} and ${again.state}`,
    )
  report.notes.push(`Record revision ${manifest.record.revision}, digest ${manifest.record.digest}`)
}

async function check(files: Map<string, () => Promise<Buffer>>, report: Report): Promise<void> {
  if (files.has(BACKUP_MANIFEST)) throw new Error('it is a backup. Restore it to a new folder, and verify that')
  // Unzipping and zipping again often puts everything inside one folder.
  const root = /^[^/]+\/(?=manifest\.json$)/m.exec(files.has(FILES.manifest) ? '' : [...files.keys()].join('\n'))?.[0] ?? ''
  const read: Read = (name) => files.get(root + name)?.() ?? Promise.reject(new Error(`${name} is missing`))
  const text = await read(FILES.manifest)
  const given = JSON.parse(String(text))
  if (given?.format > DOSSIER_FORMAT) throw new Error(`it has format ${given.format}, which needs a newer Hullwatch`)
  const manifest = Manifest.safeParse(given).data
  if (!manifest || !isGenuine(manifest.chain) || !isSignedBy(manifest.chain.public_key, text, await read(FILES.signature))) {
    report.faults.push(`${FILES.manifest} has been altered: its signature does not hold`)
    return
  }
  report.head = manifest.chain
  await checkFiles(
    manifest,
    [...files.keys()].map((name) => (name.startsWith(root) ? name.slice(root.length) : `../${name}`)),
    read,
    report,
  )
  if (report.faults.length === 0) await checkRecord(manifest, read, report)
}

/** Checks a dossier's signature and files, and judges its evidence again. */
export async function verifyDossier(path: string): Promise<Report> {
  const report: Report = { notes: [], faults: [] }
  try {
    await withArchive(path, (files) => check(files, report))
  } catch (error) {
    report.faults.push(`${path} cannot be read as a dossier: ${causeOf(error)}`)
  }
  return report
}
