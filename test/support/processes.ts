// Real outside programs for tests, on free loopback ports. Whatever a test file starts here is stopped when it ends.
import { type ChildProcess, execFileSync, type SpawnOptions, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir, userInfo } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'playwright-core'
import { findProgram, PACKAGES, type Program } from '../../scripts/programs.js'
import { freePort, isListening } from './ports.ts'

const children = new Set<ChildProcess>()
const browsers = new Set<Browser>()
const folders = new Set<string>()

/** True when one of the programs is MISSING: `describe.skipIf(needs('mosquitto'))(…)`. */
export function needs(...programs: Program[]): boolean {
  return programs.some((program) => !findProgram(program))
}

export function programPath(program: Program): string {
  const path = findProgram(program)
  if (!path) throw new Error(`${program} is not on PATH (Debian package ${PACKAGES[program]})`)
  return path
}

export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'hullwatch-test-'))
  folders.add(folder)
  return folder
}

type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>

/** Polls until the probe gives something truthy, and returns that. A probe that throws is tried again. */
export async function until<T>(probe: () => T | Promise<T>, timeoutMs = 30_000): Promise<Truthy<T>> {
  const deadline = performance.now() + timeoutMs
  let cause: unknown
  do {
    try {
      const value = await probe()
      if (value) return value as Truthy<T>
      cause = undefined
    } catch (error) {
      cause = error
    }
    await sleep(25)
  } while (performance.now() < deadline)
  throw new Error(`Waited ${timeoutMs} ms in vain for ${probe}`, { cause })
}

/** Like `spawn`, but the child cannot outlive the test file. */
export function spawnChild(command: string, args: string[], options: SpawnOptions = {}): ChildProcess {
  const child = spawn(command, args, options)
  children.add(child)
  return child
}

const hasEnded = (child: ChildProcess) => child.pid === undefined || child.exitCode !== null || child.signalCode !== null

/** Resolves once the child has gone. One that ignores the signal is killed. */
export async function stopChild(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  if (hasEnded(child)) return
  const lastResort = setTimeout(() => child.kill('SIGKILL'), 15_000)
  child.kill(signal)
  await once(child, 'exit')
  clearTimeout(lastResort)
}

export interface Daemon {
  port: number
  url: string
  folder: string
  /** Of its latest start. */
  pid(): number | undefined
  /** All that it has printed, over every start. */
  output(): string
  stop(signal?: NodeJS.Signals): Promise<void>
  /** Starts it again, on the same port and folder. */
  start(): Promise<void>
  restart(): Promise<void>
}

interface Launch extends Pick<Daemon, 'port' | 'url' | 'folder'> {
  command: string
  args: string[]
  env?: NodeJS.ProcessEnv
  ready(): Promise<boolean>
}

export async function startDaemon({ command, args, env, ready, ...place }: Launch): Promise<Daemon> {
  let child: ChildProcess | undefined
  let output = ''
  const stop = async (signal?: NodeJS.Signals) => child && stopChild(child, signal)
  const start = async () => {
    if (child && !hasEnded(child)) return
    const started = spawnChild(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
    child = started
    started.on('error', (error) => (output += error.message))
    for (const stream of [started.stdout, started.stderr]) stream?.on('data', (chunk) => (output += chunk))
    await until(() => hasEnded(started) || ready())
    if (hasEnded(started)) throw new Error(`${command} ended while starting:\n${output}`)
  }
  await start()
  return { ...place, pid: () => child?.pid, output: () => output, start, stop, restart: () => stop().then(start) }
}

export interface MosquittoOptions {
  port?: number
  folder?: string
  /** Passwords by user name. Without them anyone may connect. */
  users?: Record<string, string>
  /** Further lines of mosquitto.conf. They follow the listener, so `certfile` and the like apply to it. */
  config?: string | string[]
}

/** A broker with persistence and no queue limit. It saves its sessions when stopped with SIGTERM. */
export async function startMosquitto(options: MosquittoOptions = {}): Promise<Daemon> {
  const { port = await freePort(), folder = tempFolder(), users, config = [] } = options
  const file = join(folder, 'mosquitto.conf')
  const lines = [
    // Started by root, it would otherwise become a user who cannot read the folder.
    `user ${userInfo().username}`,
    'persistence true',
    `persistence_location ${folder}/`,
    'max_queued_messages 0',
    'max_inflight_messages 1000',
    `listener ${port} 127.0.0.1`,
    users ? `password_file ${writePasswords(folder, users)}` : 'allow_anonymous true',
  ]
  writeFileSync(file, `${lines.concat(config).join('\n')}\n`)
  const url = `mqtt://127.0.0.1:${port}`
  return startDaemon({ port, url, folder, command: programPath('mosquitto'), args: ['-c', file], ready: () => isListening(port) })
}

function writePasswords(folder: string, users: Record<string, string>): string {
  const file = join(folder, 'passwords')
  writeFileSync(file, '', { mode: 0o600 })
  for (const [name, password] of Object.entries(users)) execFileSync('mosquitto_passwd', ['-b', file, name, password])
  return file
}

export interface InfluxdOptions {
  port?: number
  folder?: string
  /** Further settings, such as `INFLUXDB_HTTP_AUTH_ENABLED`. */
  env?: Record<string, string>
}

/** InfluxDB 1.x, reporting to nobody. */
export async function startInfluxd(options: InfluxdOptions = {}): Promise<Daemon> {
  const { port = await freePort(), folder = tempFolder(), env } = options
  const file = join(folder, 'influxdb.conf')
  const lines = [
    // Debian's build reads the first of these, and upstream's the second.
    'reporting-enabled = false',
    'reporting-disabled = true',
    `bind-address = "127.0.0.1:${await freePort()}"`,
    `[meta]\ndir = "${folder}/meta"`,
    `[data]\ndir = "${folder}/data"\nwal-dir = "${folder}/wal"\nquery-log-enabled = false`,
    '[monitor]\nstore-enabled = false',
    `[http]\nbind-address = "127.0.0.1:${port}"\nlog-enabled = false`,
  ]
  writeFileSync(file, `${lines.join('\n')}\n`)
  const url = `http://127.0.0.1:${port}`
  const ready = async () => (await fetch(`${url}/ping`)).ok
  return startDaemon({ port, url, folder, env, command: programPath('influxd'), args: ['run', '-config', file], ready })
}

const QUIET_CHROMIUM = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** The system's Chromium, headless, with an empty profile. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import('playwright-core')
  const browser = await chromium.launch({ executablePath: programPath('chromium'), args: QUIET_CHROMIUM })
  browsers.add(browser)
  return browser
}

/** Runs after every test file (see setup.ts). */
export async function cleanUp(): Promise<void> {
  await Promise.allSettled([
    ...[...browsers].map((browser) => browser.close()),
    ...[...children].map((child) => stopChild(child, 'SIGKILL')),
  ])
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
}

// An interrupted run never reaches cleanUp: vitest ends its workers with a signal, or just goes away.
process.once('exit', () => {
  for (const child of children) child.kill('SIGKILL')
})
if (process.env.VITEST) for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) process.once(event, () => process.exit())
