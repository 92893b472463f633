// The set-up scripts, in a miniature clone whose npm and apt-get only note what they were asked.
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { installPackages } from '../../scripts/debian.js'
import { ROOT } from '../../scripts/run.js'
import { tally } from '../../scripts/tally.js'
import { spawnChild, tempFolder, until } from '../support/processes.ts'

const BUILD = ['run --silent build:service', 'run --silent build:dashboard']
const INSTALL = 'ci --include=dev --no-audit --no-fund'
const NPM = `#!/bin/sh
echo "$*" >>calls
case "$*" in
  *"$HANG_ON"*) exec sleep 60 ;;
  *"$FAIL_ON"*) exit 1 ;;
  ci*) rm -rf node_modules; cp -R registry node_modules; npm_command=ci node scripts/package.js ;;
  rebuild*) cp -R registry/better-sqlite3 node_modules ;;
  *build:service) mkdir dist; cp services/main.js dist ;;
esac`

function workspace() {
  const folder = tempFolder()
  const at = (path) => join(folder, path)
  const write = (path, content) => {
    mkdirSync(dirname(at(path)), { recursive: true })
    writeFileSync(at(path), typeof content === 'string' ? content : JSON.stringify(content), {
      mode: path.startsWith('bin/') ? 0o755 : 0o644,
    })
  }
  const calls = () => readFileSync(at('calls'), 'utf8').split('\n').filter(Boolean)
  write('calls', '')
  return { at, write, calls, PATH: at('bin') + delimiter + process.env.PATH }
}

function clone() {
  const { at, write, calls, PATH } = workspace()
  const lock = (version) =>
    write('package-lock.json', {
      packages: {
        '': {},
        'node_modules/a': { version },
        'node_modules/tool': { version: '1', dev: true },
        'node_modules/mac': { optional: true },
      },
    })
  cpSync(join(ROOT, 'scripts'), at('scripts'), { recursive: true })
  lock('1')
  write('package.json', { type: 'module', bin: { hullwatch: 'dist/main.js' }, engines: { node: '>=20.3' } })
  write('services/main.js', 'console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 7')
  write('bin/npm', NPM)
  write('registry/.package-lock.json', {})
  for (const name of ['a', 'tool']) write(`registry/${name}/package.json`, { version: '1' })
  write('registry/better-sqlite3/package.json', {})
  write('registry/better-sqlite3/index.js', 'module.exports = class {}')
  const env = { PATH, FAIL_ON: 'nothing', HANG_ON: 'nothing' }
  const start = (more = {}) => {
    write('calls', '')
    const args = [at('scripts/hullwatch.js'), 'serve', '--site', 'north yard']
    return { ...spawnSync(process.execPath, args, { env: { ...env, ...more }, encoding: 'utf8' }), calls: calls() }
  }
  return { at, write, calls, lock, env, start }
}

describe('npm start', () => {
  it('installs and builds once, and hands on arguments and the exit code', () => {
    const { at, start } = clone()
    expect(start()).toMatchObject({ calls: [INSTALL, ...BUILD], stdout: '["serve","--site","north yard"]\n', status: 7 })
    expect(statSync(at('dist/main.js')).mode & 0o111).toBe(0o111)
    expect(start()).toMatchObject({ calls: [], status: 7 })
  })

  it('builds again when a source file is added, changed or deleted', () => {
    const { at, write, start } = clone()
    start()
    for (const change of [() => write('rules/a.ts', '1'), () => write('rules/a.ts', '2'), () => rmSync(at('rules/a.ts'))]) {
      change()
      expect(start().calls).toEqual(BUILD)
    }
  })

  it('installs again when the lock names another version, but never through a link', () => {
    const { at, lock, start } = clone()
    start()
    lock('2')
    expect(start().calls).toEqual([INSTALL, ...BUILD])
    renameSync(at('node_modules'), at('shared'))
    symlinkSync(at('shared'), at('node_modules'))
    expect(start()).toMatchObject({ calls: [], stderr: expect.stringContaining('is a link'), status: 7 })
  })

  it('rebuilds a SQLite binding that this Node cannot load, but never through a link', () => {
    const { at, write, start } = clone()
    const spoil = () => write('node_modules/better-sqlite3/index.js', 'module.exports = class { constructor() { throw new Error() } }')
    start()
    spoil()
    expect(start({ FAIL_ON: 'rebuild' })).toMatchObject({ stdout: '', stderr: expect.stringContaining('g++'), status: 1 })
    expect(start()).toMatchObject({ calls: ['rebuild better-sqlite3'], status: 7 })
    expect(start().calls).toEqual([])
    spoil()
    renameSync(at('node_modules'), at('shared'))
    symlinkSync(at('shared'), at('node_modules'))
    expect(start()).toMatchObject({ calls: [], stderr: expect.stringContaining('is a link'), status: 1 })
  })

  it('needs the development packages only to build', () => {
    const { at, write, start } = clone()
    start()
    rmSync(at('node_modules/tool'), { recursive: true })
    expect(start().calls).toEqual([])
    write('rules/a.ts', '1')
    expect(start().calls).toEqual([INSTALL, ...BUILD])
  })

  it('does not run a failed build, then or later', () => {
    const { start } = clone()
    expect(start({ FAIL_ON: 'dashboard' })).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('build:dashboard failed'),
      status: 1,
    })
    expect(start().calls).toEqual(BUILD)
  })

  it('names the Node version that it needs', () => {
    const { write, start } = clone()
    write('package.json', { type: 'module', bin: { hullwatch: 'dist/main.js' }, engines: { node: '>=100.1' } })
    expect(start()).toMatchObject({ calls: [], stderr: expect.stringContaining('needs Node 100.1'), status: 1 })
  })

  it.each([
    ['cleanly', "process.on('SIGTERM', () => { console.log('stopped'); clearTimeout(life) })", 'up\nstopped\n'],
    ['even with no handler', '', 'up\n'],
  ])("stops %s when npm's shell is ended", async (_, handler, expected) => {
    const { at, write, env } = clone()
    write('services/main.js', `const life = setTimeout(() => console.log('orphaned'), 60_000); ${handler}; console.log('up')`)
    const args = ['-c', '"$0" "$1"; true', process.execPath, at('scripts/hullwatch.js')]
    const shell = spawnChild('sh', args, { env: { ...env, npm_lifecycle_event: 'start' } })
    let output = ''
    shell.stdout.on('data', (chunk) => (output += chunk))
    await until(() => output)
    shell.kill('SIGTERM')
    await once(shell, 'close')
    expect(output).toBe(expected)
  })

  it('passes a signal on to the install, and goes no further', async () => {
    const { at, calls, env } = clone()
    const child = spawnChild(process.execPath, [at('scripts/hullwatch.js')], { env: { ...env, HANG_ON: 'ci' } })
    await until(() => calls().length)
    child.kill('SIGTERM')
    expect(await once(child, 'close')).toEqual([143, null])
    expect(calls()).toEqual([INSTALL])
  })
})

describe('the prepare script', () => {
  function prepare({ at, write, env, calls }, more = {}) {
    write('calls', '')
    return { ...spawnSync(process.execPath, [at('scripts/package.js')], { env: { ...env, ...more }, encoding: 'utf8' }), calls: calls() }
  }

  it('builds only what is out of date, and never installs', () => {
    const folder = clone()
    expect(prepare(folder, { npm_command: 'pack' })).toMatchObject({ calls: BUILD, status: 0 })
    expect(prepare(folder, { npm_command: 'pack' })).toMatchObject({ calls: [], status: 0 })
  })

  it('lets npm ci succeed without the development packages', () => {
    expect(prepare(clone(), { npm_command: 'ci' })).toMatchObject({ calls: [], status: 0 })
  })

  it('says what to do instead of a global install from git', () => {
    expect(prepare(clone(), { npm_config_global: 'true' })).toMatchObject({ stderr: expect.stringContaining('npm pack URL'), status: 1 })
  })
})

describe('installing Debian packages', () => {
  function debian() {
    const { at, write, calls, PATH } = workspace()
    for (const name of ['apt-get', 'update-rc.d', 'invoke-rc.d'])
      write(`bin/${name}`, `#!/bin/sh\nsh '${at('policy')}'\necho "${name} $* (policy $?)" >>'${at('calls')}'`)
    vi.stubEnv('PATH', PATH)
    onTestFinished(() => vi.unstubAllEnvs())
    return { at, write, calls }
  }

  it('forbids daemons to start meanwhile, and at boot', async () => {
    const { at, calls } = debian()
    await installPackages(['mosquitto', 'chromium'], at('policy'))
    expect(calls()).toEqual([
      'apt-get update -qq (policy 101)',
      'apt-get install -y --no-install-recommends -qq mosquitto (policy 101)',
      'update-rc.d mosquitto disable (policy 101)',
      'apt-get install -y --no-install-recommends -qq chromium (policy 101)',
    ])
    expect(existsSync(at('policy'))).toBe(false)
  })

  it("keeps the system's own policy, and stops what that let start", async () => {
    const { at, write, calls } = debian()
    write('policy', 'exit 0')
    await installPackages(['influxdb'], at('policy'))
    expect(calls().at(-1)).toBe('invoke-rc.d --quiet influxdb stop (policy 0)')
    expect(readFileSync(at('policy'), 'utf8')).toBe('exit 0')
  })
})

describe('the count of tests', () => {
  const file = (status, ...tests) => ({
    name: join(ROOT, 'test/a.test.ts'),
    status,
    assertionResults: tests.map((result) => ({ status: result, title: 'a test', ancestorTitles: ['a suite'] })),
  })

  it('names a skipped suite, and in CI counts its tests as failed', () => {
    const files = [file('passed', 'passed', 'skipped', 'skipped'), file('failed', 'failed', 'passed')]
    expect(tally(files, false)).toEqual({ passed: 2, failed: 1, skippedSuites: ['test/a.test.ts: a suite'] })
    expect(tally(files, true).failed).toBe(3)
  })

  it('counts a file that cannot load as a failure', () => {
    expect(tally([file('failed')], false)).toEqual({ passed: 0, failed: 1, skippedSuites: [] })
  })
})
