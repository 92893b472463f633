// The tarball, installed outside the checkout with the registry's packages, so that only what it declares can be found.
import { execFile } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, it } from 'vitest'
import { ROOT } from '../../scripts/run.js'
import { needs, spawnChild, stopChild, tempFolder, until } from '../support/processes.ts'

const ADDON = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'
const INSTALL_TIMEOUT_MS = 300_000
const run = promisify(execFile)
const folder = tempFolder()
const installed = join(folder, 'node_modules/hullwatch')

describe.skipIf(needs('pdftotext'))('installed from npm pack', () => {
  // No scripts run: packing must not rebuild the dist that other tests use, and SQLite is slow to compile.
  beforeAll(async () => {
    const npm = (...args) => run('npm', [...args, '--ignore-scripts'], { cwd: folder })
    writeFileSync(join(folder, 'package.json'), '{}')
    await npm('pack', ROOT)
    const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'))
    const sqlite = JSON.parse(readFileSync(join(ROOT, 'node_modules/better-sqlite3/package.json'), 'utf8'))
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ overrides: { 'better-sqlite3': sqlite.version } }))
    await npm('install', `./${tarball}`, '--prefer-offline', '--no-audit', '--no-fund')
    cpSync(join(ROOT, ADDON), join(folder, ADDON))
  }, INSTALL_TIMEOUT_MS)

  it('holds the build, the manual and the files for deployment, and no sources', () => {
    const names = readdirSync(installed).filter((name) => name !== 'node_modules')
    expect(names.sort()).toEqual(['LICENSE', 'README.md', 'deploy', 'dist', 'docs', 'package.json'])
  })

  it('runs the demo, serves its dashboard and makes a PDF', async () => {
    const options = { cwd: tempFolder(), env: { PATH: process.env.PATH, TMPDIR: tempFolder() } }
    const demo = spawnChild(join(folder, 'node_modules/.bin/hullwatch'), ['demo', '--http-port', '0', '--mqtt-port', '0'], options)
    let output = ''
    for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (chunk) => (output += chunk))
    await until(() => output.includes('Ctrl-C') || demo.exitCode !== null, 60_000)
    expect(output).toContain('#token=')
    const [, url, token] = /(http:\S+)\/#token=(\S+)/.exec(output)

    const page = await (await fetch(url)).text()
    const [, script] = /<script type="module"[^>]* src="([^"]+)"/.exec(page)
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript')

    const record = await fetch(`${url}/api/v1/vessels/SIM-M1-0021/record.pdf`, { headers: { authorization: `Bearer ${token}` } })
    writeFileSync(join(folder, 'record.pdf'), Buffer.from(await record.arrayBuffer()))
    expect((await run('pdftotext', [join(folder, 'record.pdf'), '-'])).stdout).toContain('SIM-M1-0021')
    await stopChild(demo)
    expect(demo.exitCode).toBe(0)
  })
})
