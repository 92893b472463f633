import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import Sqlite from 'better-sqlite3'
import { beforeAll, describe, expect, it } from 'vitest'
import { ZipFile } from 'yazl'
import { recordDigest } from '../../../services/records/gather.ts'
import { SigningKey } from '../../../services/records/signing.ts'
import { withArchive } from '../../../services/records/verify/archive.ts'
import { verifyPath } from '../../../services/records/verify/index.ts'
import { Attachments } from '../../../services/store/attachments.ts'
import { entryHash, sha256 } from '../../../services/store/ledger.ts'
import { lamination } from '../../support/lamination.ts'
import { everyItem } from '../../support/pages.ts'
import { tempFolder } from '../../support/processes.ts'
import { hullwatch, startTestService } from '../../support/service.ts'
import { welding } from '../../support/welding.ts'
import { moulding, START } from '../../support/yard.ts'

/** The moulding's one bad reading. */
const HOT = 167.25
const VESSEL = '../Κύμα "1"'
const dossiers: string[] = []
let data: string
let keptHead: string

const save = (name, content) => {
  const path = join(tempFolder(), name)
  writeFileSync(path, content)
  return path
}

beforeAll(async () => {
  const service = await startTestService()
  data = service.data
  const hot = moulding({ vessel: VESSEL, offset: ({ s, sensor }) => (s === 300 && sensor === 'keel' ? HOT - 160 : 0) })
  const open = moulding({ id: 'R-open', asset: 'oven-b', until_s: 200 })
  for (const run of [hot, lamination(), welding(), open]) {
    await service.json('/apply', run.yard)
    for (const { topic, payload } of run.batches()) await service.publish(topic.split('/')[2], topic.split('/')[3], payload)
  }
  await service.json('/runs/R-1')
  // Late evidence, one reading of it at the instant of the series' newest, gives a second revision.
  await service.publish('oven-a', 'readings', [
    { ts: START + 305_000, sensor: 'keel', mould_temp_c: 161 },
    { ts: START + 1_490_000, sensor: 'keel', mould_temp_c: 79 },
  ])
  expect(await service.json('/runs/R-1')).toMatchObject({ revision: 2, verdict: 'nonconforming' })
  await new Attachments(service.core.db).add(
    { kind: 'vessel', id: VESSEL },
    { filename: '../ré:sumé.txt', media_type: 'text/plain', content: Buffer.from('Photo') },
    'qa',
  )
  const others = (await everyItem(service.json, '/vessels')).map(({ id }) => id).filter((id) => id !== VESSEL)
  for (const id of [VESSEL, ...others]) {
    const response = await service.request(`/vessels/${encodeURIComponent(id)}/dossier.zip`, {}, service.token.auditor)
    dossiers.push(save('dossier.zip', Buffer.from(await response.arrayBuffer())))
  }
  keptHead = save('head.json', JSON.stringify(await service.json('/chain')))
  expect((await verifyPath(data)).faults).toEqual([])
  await service.close()
})

describe('a dossier', () => {
  async function rezipped(edit, prefix = '') {
    const files = {}
    await withArchive(dossiers[0], async (entries) => {
      for (const [name, read] of entries) files[name] = await read()
    })
    edit(files, (part) => Object.keys(files).find((name) => name.includes(part)))
    const zip = new ZipFile()
    for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), prefix + name, { compress: false })
    zip.end()
    return save('edited.zip', await buffer(zip.outputStream))
  }

  /** As someone who holds a key would do it. */
  function resign(files, editRecord = () => {}, key = new SigningKey(data)) {
    const [manifest, record] = ['manifest.json', 'record.json'].map((name) => JSON.parse(files[name]))
    editRecord(record)
    files['record.json'] = JSON.stringify(record)
    Object.assign(manifest, { verdict: record.vessel.verdict, chain: key.signHead(manifest.chain) })
    manifest.record.digest = recordDigest(record)
    for (const name of Object.keys(manifest.files)) manifest.files[name] = sha256(files[name])
    files['manifest.json'] = Buffer.from(JSON.stringify(manifest))
    files['manifest.sig'] = key.sign(files['manifest.json'])
  }

  it('of each process, and of an open run, is intact', async () => {
    const reports = await Promise.all(dossiers.map((path) => verifyPath(path)))
    expect(reports.map(({ faults }) => faults)).toEqual([[], [], [], []])
    expect(reports.flatMap(({ notes }) => notes).join()).toContain('Run R-open: in_progress (open, so not sealed)')
  })

  it('is confirmed by the command, which prints the fingerprint, and exits 1 once a byte is changed', async () => {
    const { code, stdout } = await hullwatch(['verify', dossiers[0]])
    expect(stdout).toContain(`Key fingerprint: ${new SigningKey(data).fingerprint}`)
    expect(stdout).toMatch(/Run R-1: nonconforming, confirmed.*\nIntact\n$/s)
    const bytes = readFileSync(dossiers[0])
    bytes[bytes.length >> 1] ^= 1
    expect([code, (await hullwatch(['verify', save('flipped.zip', bytes)])).code]).toEqual([0, 1])
  })

  it('stays intact when zipped again inside a folder', async () => {
    expect((await verifyPath(await rezipped(() => {}, 'copy/'))).faults).toEqual([])
  })

  it.for(['record.pdf', 'record.json', 'facts.json', 'recipe.json', 'keel-mould_temp_c.csv', 're_sume.txt', 'manifest.json'])(
    'names an altered %s',
    async (part) => {
      const path = await rezipped((files, find) => (files[find(part)] = Buffer.concat([files[find(part)], Buffer.from(' ')])))
      expect((await verifyPath(path)).faults).toEqual([expect.stringContaining(`${part} has been altered`)])
    },
  )

  it('names a file that was added or taken out', async () => {
    const path = await rezipped((files) => {
      files['extra.pdf'] = files['record.pdf']
      delete files['record.pdf']
    })
    expect((await verifyPath(path)).faults).toEqual([expect.stringContaining('extra.pdf was added'), 'record.pdf is missing'])
  })

  it('does not bear out a better verdict, or an edited reading, even when signed again', async () => {
    const better = await rezipped((files) => resign(files, (record) => (record.vessel.runs[0].verdict = 'conforming')))
    expect((await verifyPath(better)).faults).toContain('Run R-1 is recorded as conforming, but its evidence gives nonconforming')
    const cooler = await rezipped((files, find) => {
      files[find('keel')] = String(files[find('keel')]).replace(`${HOT}`, '160')
      resign(files)
    })
    expect((await verifyPath(cooler)).faults).toEqual(['Run R-1: the evidence is not what its verdict sealed'])
  })

  it('reports another result under later rules as a change of rules', async () => {
    const later = (record) => Object.assign(record.vessel.runs[0], { rules_version: 99, verdict: 'incomplete' })
    const { faults, notes } = await verifyPath(await rezipped((files) => resign(files, later)))
    expect([faults, notes[0]]).toEqual([[], expect.stringMatching(/^RULES CHANGED: Run R-1 is recorded as incomplete/)])
  })

  it("shows a stranger's key only to someone who knows the yard's", async () => {
    const forged = await rezipped((files) => resign(files, undefined, new SigningKey(tempFolder())))
    const key = new SigningKey(data).fingerprint
    expect([(await verifyPath(forged)).faults, (await verifyPath(dossiers[0], { key })).faults]).toEqual([[], []])
    expect((await verifyPath(forged, { key })).faults).toEqual([`It is not signed by the key ${key}`])
  })

  it('that is no zip is refused with the cause', async () => {
    expect((await verifyPath(save('x.zip', 'text'))).faults[0]).toContain('cannot be read as a dossier')
  })
})

describe('a data folder', () => {
  function copy(edit) {
    const folder = tempFolder()
    cpSync(data, folder, { recursive: true })
    const db = new Sqlite(join(folder, 'hullwatch.db'))
    db.exec('DROP TRIGGER ledger_no_update; DROP TRIGGER ledger_no_delete')
    if (typeof edit === 'string') db.exec(edit)
    else edit(db, folder)
    db.close()
    return folder
  }
  const faultsAfter = async (edit) => (await verifyPath(copy(edit))).faults

  /** Gives `edit` the journal's numbers (series, time, value for each reading) and the place of the hot reading's value. */
  const inJournal = (edit) => (db) => {
    const rows = db.prepare('SELECT id, readings FROM journal').all()
    for (const { id, readings } of rows) {
      const numbers = [...new Float64Array(Uint8Array.from(readings).buffer)]
      if (!numbers.includes(HOT)) continue
      edit(numbers, numbers.indexOf(HOT))
      db.prepare('UPDATE journal SET readings = ? WHERE id = ?').run(Buffer.from(Float64Array.from(numbers).buffer), id)
    }
  }
  const cooled = inJournal((numbers, at) => (numbers[at] = 160))

  it('is intact, and agrees with a kept head and a kept dossier', async () => {
    for (const against of [undefined, keptHead, dossiers[0]]) expect((await verifyPath(data, { against })).faults).toEqual([])
    expect(await hullwatch(['verify', data])).toMatchObject({ code: 0, stdout: expect.stringMatching(/Intact\n$/) })
  })

  it.for([
    ['an edited entry', "UPDATE ledger SET actor = 'qa' WHERE seq IN (12, 15)", /^Ledger entry 12 \(.*altered/],
    ['a deleted entry', 'DELETE FROM ledger WHERE seq = 12', /^Ledger entry 12 is missing/],
    [
      'two entries swapped',
      'UPDATE ledger SET seq = -seq WHERE seq IN (12, 13); UPDATE ledger SET seq = 25 + seq WHERE seq < 0',
      /^Ledger entry 12 .*moved/,
    ],
    ['the end cut off', 'DELETE FROM ledger WHERE seq = (SELECT max(seq) FROM ledger)', /^Ledger entry \d+ is missing: the ledger ends/],
    ['an edited reading', cooled, /^Run R-1, revision 1 .* oven-a keel mould_temp_c .* have been altered/],
    ['a deleted reading', inJournal((numbers, at) => numbers.splice(at - 2, 3)), /^Run R-1, revision 1 .* number 149, and 150 were sealed/],
    [
      'two readings swapped',
      inJournal((numbers, at) => ([numbers[at], numbers[at + 12]] = [numbers[at + 12], numbers[at]])),
      /^Run R-1, .* altered/,
    ],
    ['a verdict changed in the index', "UPDATE runs SET verdict = 'conforming' WHERE id = 'R-1'", /^Run R-1: the index/],
    ['a run taken from its vessel', "DELETE FROM vessel_runs WHERE run = 'R-1'", /^Run R-1: the index/],
    ['a missing head', (_, folder) => rmSync(join(folder, 'chain-head.json')), /^chain-head.json is missing/],
    [
      'an altered attachment',
      (_, folder) => writeFileSync(join(folder, 'attachments', readdirSync(join(folder, 'attachments'))[0]), 'x'),
      /has been altered/,
    ],
  ])('names %s', async ([, edit, expected]) => {
    expect((await faultsAfter(edit))[0]).toMatch(expected)
  })

  it('still shows an edited reading after the service has sealed the run again', async () => {
    const folder = copy((db) => {
      cooled(db)
      db.exec('UPDATE runs SET stale = 1')
    })
    const service = await startTestService({ data: folder })
    expect(await service.json('/runs/R-1')).toMatchObject({ revision: 3, verdict: 'conforming' })
    await service.close()
    expect((await verifyPath(folder)).faults[0]).toMatch(/^Run R-1, revision 1 .* altered/)
  })

  it('rebuilt by the holder of the key passes alone, and fails against what the auditor kept', async () => {
    const folder = copy((db, folder) => {
      db.exec("UPDATE ledger SET actor = 'someone else' WHERE seq = 12")
      let head = { seq: 0, hash: '' }
      for (const entry of db.prepare('SELECT * FROM ledger ORDER BY seq').all()) {
        head = { seq: entry.seq, hash: entryHash(head.hash, entry) }
        db.prepare('UPDATE ledger SET hash = :hash WHERE seq = :seq').run(head)
      }
      writeFileSync(join(folder, 'chain-head.json'), JSON.stringify(new SigningKey(folder).signHead(head)))
    })
    expect((await verifyPath(folder)).faults).toEqual([])
    for (const against of [keptHead, dossiers[0]])
      expect((await verifyPath(folder, { against })).faults).toEqual([expect.stringContaining('has been rewritten')])
  })
})
