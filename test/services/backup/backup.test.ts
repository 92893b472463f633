import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { beforeAll, describe, expect, it } from 'vitest'
import { ZipFile } from 'yazl'
import { backUp } from '../../../services/backup/backup.ts'
import { restore } from '../../../services/backup/restore.ts'
import { Database } from '../../../services/store/database.ts'
import { sha256 } from '../../../services/store/ledger.ts'
import { MIGRATIONS } from '../../../services/store/migrations/index.ts'
import { answersOf, makeHistory } from '../../support/history.ts'
import { tempFolder } from '../../support/processes.ts'
import { hullwatch, startTestService } from '../../support/service.ts'
import { START } from '../../support/yard.ts'

const LATER = START + 86_400_000
const contentsOf = (folder) => readdirSync(folder).map((name) => [name, sha256(readFileSync(join(folder, name)))])

describe('a backup made while readings arrive', () => {
  let file
  let service
  let answers
  let printed
  let acknowledged = 0
  const publish = () => service.publish('oven-a', 'readings', { ts: LATER + acknowledged++ * 1000, sensor: 'keel', mould_temp_c: 30 })

  beforeAll(async () => {
    file = join(tempFolder(), 'yard.zip')
    service = await startTestService()
    await makeHistory(service)
    answers = await answersOf(service)
    for (let i = 0; i < 10; i++) await publish()
    const done = hullwatch(['backup', file, '--data', service.data]).then((result) => (printed = result))
    while (!printed) await publish()
    await done
  })

  it('is one private file, and says that it holds secrets', () => {
    expect(printed).toMatchObject({ code: 0, stdout: expect.stringContaining('signing key') })
    expect(readdirSync(join(file, '..'))).toEqual(['yard.zip'])
    expect(statSync(file).mode & 0o777).toBe(0o600)
  })

  it('is not taken for a damaged dossier', async () => {
    expect(await hullwatch(['verify', file])).toMatchObject({ code: 1, stdout: expect.stringContaining('it is a backup. Restore it') })
  })

  it('restores to a folder that verifies under the same key and gives the same records', async () => {
    const data = join(tempFolder(), 'restored')
    expect(await hullwatch(['restore', file, '--data', data])).toMatchObject({ code: 0 })
    const { fingerprint } = await service.json('/chain')
    expect(await hullwatch(['verify', data, '--key', fingerprint])).toMatchObject({ code: 0 })
    const restored = await startTestService({ data })
    expect((await restored.json('/chain')).fingerprint).toBe(fingerprint)
    const { '/alarms?asset=oven-a': _, ...records } = answers
    expect(await answersOf(restored)).toMatchObject(records)
    const [{ ts }] = restored.core.readings.traces('oven-a', { from: LATER, to: Infinity })
    expect(ts.length).toBeGreaterThanOrEqual(10)
    expect(ts.at(-1)).toBe(LATER + (ts.length - 1) * 1000)
  })

  it('replaces neither a file nor a folder', async () => {
    await expect(backUp(service.data, file)).rejects.toThrow('already exists')
    await expect(restore(file, service.data)).rejects.toThrow('is not an empty folder')
  })

  it('is refused when damaged, and leaves nothing', async () => {
    const whole = readFileSync(file)
    const flipped = Buffer.from(whole)
    flipped[whole.length >> 1] ^= 0x10
    for (const content of [flipped, whole.subarray(0, whole.length >> 1), '', 'not a zip']) {
      const [bad, empty] = [join(tempFolder(), 'bad.zip'), tempFolder()]
      writeFileSync(bad, content)
      for (const data of [empty, join(empty, 'new', 'data')]) await expect(restore(bad, data)).rejects.toThrow('is damaged')
      expect(readdirSync(empty)).toEqual([])
    }
  })
})

describe('what a newer version wrote', () => {
  const format = MIGRATIONS.length + 1

  it('is not restored', async () => {
    const [zip, file, data] = [new ZipFile(), join(tempFolder(), 'newer.zip'), join(tempFolder(), 'data')]
    const manifest = { hullwatch: '9.0.0', format, made_at: '2030-01-01T00:00:00Z', files: { 'hullwatch.db': sha256('') } }
    zip.addBuffer(Buffer.from(JSON.stringify(manifest)), 'backup.json')
    zip.end()
    writeFileSync(file, await buffer(zip.outputStream))
    await expect(restore(file, data)).rejects.toThrow('newer Hullwatch')
    expect(existsSync(data)).toBe(false)
  })

  it('is refused untouched by every command, after a stop or a crash', async () => {
    const [stopped, crashed, file] = [tempFolder(), tempFolder(), join(tempFolder(), 'yard.zip')]
    const db = new Database(stopped)
    db.sqlite.pragma(`user_version = ${format}`)
    cpSync(stopped, crashed, { recursive: true })
    db.close()
    const commands = [['serve'], ['token', 'create', '--role', 'qa', '--name', 'QA'], ['user', 'list'], ['backup', file], ['restore', file]]
    for (const data of [stopped, crashed]) {
      const before = contentsOf(data)
      for (const args of [...commands.map((command) => [...command, '--data', data]), ['verify', data]]) {
        const result = await hullwatch(args, { HULLWATCH_HTTP_PORT: '0', HULLWATCH_MQTT_PORT: '0' })
        expect(result, args[0]).toMatchObject({ code: 1, stderr: expect.stringContaining('newer Hullwatch') })
        expect(contentsOf(data), args[0]).toEqual(before)
      }
    }
  })
})
