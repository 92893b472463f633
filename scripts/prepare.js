// Brings a clone to where it can run, doing only what is missing.
import { createHash } from 'node:crypto'
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { npm, ROOT, run, Stop } from './run.js'

/** @param {string[]} parts */
const inRoot = (...parts) => join(ROOT, ...parts)
/** @param {string[]} parts */
const readJson = (...parts) => JSON.parse(readFileSync(inRoot(...parts), 'utf8'))

/** @type {{bin: {hullwatch: string}, engines: {node: string}}} */
const manifest = readJson('package.json')
export const BIN = inRoot(manifest.bin.hullwatch)

const SOURCES = ['rules', 'ingest', 'services', 'simulators', 'dashboard', 'package.json', 'package-lock.json', 'tsconfig.json']
const STAMP = inRoot('dist', '.source-hash')
const COMPILER_HINT = 'If it could not download the SQLite binding, it needs python3, make and g++ to compile one.'

/** @param {{devTools: boolean}} wanted without `devTools`, an up-to-date build runs on the production packages alone */
export async function prepare({ devTools }) {
  checkNode()
  if (!matchesLock(devTools || !isBuilt())) await install()
  if (!(await sqliteLoads())) await rebuildSqlite()
  // Asked again, because npm ci ends by running the package's prepare script, which builds.
  if (!isBuilt()) await build()
}

export const isBuilt = () => existsSync(BIN) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sourceHash()

function checkNode() {
  const oldest = manifest.engines.node.replace('>=', '')
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0)
    throw new Stop(`Hullwatch needs Node ${oldest} or later, and this is ${process.versions.node}.`)
}

/** @param {boolean} devTools */
export function matchesLock(devTools) {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(inRoot('node_modules', '.package-lock.json'))) return false
  /** @type {Record<string, {version?: string, dev?: boolean, devOptional?: boolean, optional?: boolean}>} */
  const locked = readJson('package-lock.json').packages
  return Object.entries(locked).every(([path, { version, dev, devOptional, optional }]) => {
    if (path === '') return true
    if (existsSync(inRoot(path, 'package.json'))) return readJson(path, 'package.json').version === version
    return optional || devOptional || (dev && !devTools)
  })
}

const packagesAreShared = () => lstatSync(inRoot('node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()

async function install() {
  if (packagesAreShared()) {
    // npm ci would empty the folder behind the link, which other checkouts use.
    console.error('node_modules differs from package-lock.json, but it is a link and is left alone. Run npm ci where it points.')
    return
  }
  console.error('Installing packages… This takes a few minutes if SQLite has to be compiled.')
  if (!(await npm('ci', '--include=dev', '--no-audit', '--no-fund'))) throw new Stop(`npm ci failed. ${COMPILER_HINT}`)
}

/**
 * The binding fits one major version of Node, and an install without scripts has none.
 * It is tried in a child, so that this process never holds one that is about to be replaced.
 */
const sqliteLoads = () =>
  run(process.execPath, ['--input-type=commonjs', '--eval', "new (require('better-sqlite3'))(':memory:')"], { stdio: 'ignore' })

async function rebuildSqlite() {
  const problem = `The SQLite binding does not load on Node ${process.versions.node}`
  if (packagesAreShared())
    throw new Stop(`${problem}, but node_modules is a link and is left alone. Run "npm rebuild better-sqlite3" where it points.`)
  console.error(`${problem}. Rebuilding it… This takes a few minutes if it has to be compiled.`)
  if (!(await npm('rebuild', 'better-sqlite3'))) throw new Stop(`npm rebuild failed. ${COMPILER_HINT}`)
}

export async function build() {
  console.error('Building…')
  // Taken first, so that an edit during the build is built next time.
  const hash = sourceHash()
  rmSync(inRoot('dist'), { recursive: true, force: true })
  for (const part of ['build:service', 'build:dashboard'])
    if (!(await npm('run', '--silent', part))) throw new Stop(`npm run ${part} failed.`)
  chmodSync(BIN, 0o755)
  writeFileSync(STAMP, hash)
}

/** Contents, not dates: a deleted file, or an older one copied in, changes the build too. */
function sourceHash() {
  const hash = createHash('sha256')
  for (const path of SOURCES.flatMap(filesAt)) hash.update(`${path}\0`).update(readFileSync(inRoot(path)))
  return hash.digest('hex')
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesAt(path) {
  const stats = statSync(inRoot(path), { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats ? [path] : []
  const names = readdirSync(inRoot(path)).filter((name) => name !== 'node_modules' && !name.startsWith('.'))
  return names.sort().flatMap((name) => filesAt(`${path}/${name}`))
}
