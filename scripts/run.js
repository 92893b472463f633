// Running other commands. These scripts start before anything is installed, so they use Node alone.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/** @type {NodeJS.Signals[]} */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Ends a script with a message and no stack trace. */
export class Stop extends Error {
  /** @param {string} message */
  constructor(message, exitCode = 1) {
    super(message)
    this.exitCode = exitCode
  }
}

/**
 * Runs a command to its end. A signal is passed on to it, and then stops this script too.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<boolean>} whether it succeeded
 */
export async function run(command, args, options) {
  const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit', ...options })
  /** @type {NodeJS.Signals | undefined} */
  let received
  /** @param {NodeJS.Signals} signal */
  const passOn = (signal) => {
    received = signal
    child.kill(signal)
  }
  for (const signal of SIGNALS) process.on(signal, passOn)
  try {
    const [code] = await once(child, 'exit')
    if (received) throw new Stop(`Stopped by ${received}.`, 128 + constants.signals[received])
    return code === 0
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn)
  }
}

/**
 * On Windows npm is a batch file, which only a shell can start.
 * @param {string[]} args
 */
export function npm(...args) {
  return process.platform === 'win32' ? run(`npm ${args.join(' ')}`, [], { shell: true }) : run('npm', args)
}

/**
 * npm hands a SIGTERM only to the shell between it and us. Debian's shell dies of it without passing it on,
 * which would leave the service running and holding its ports.
 */
function stopWithNpm() {
  const shell = process.ppid
  const watch = setInterval(() => process.ppid !== shell && process.kill(process.pid, 'SIGTERM'), 200).unref()
  for (const signal of SIGNALS)
    process.once(signal, () => {
      // A second signal would cut a clean stop short.
      clearInterval(watch)
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
    })
}

/** @param {() => Promise<unknown>} script */
export async function main(script) {
  if (process.env.npm_lifecycle_event) stopWithNpm()
  try {
    await script()
  } catch (error) {
    if (!(error instanceof Stop)) throw error
    console.error(error.message)
    process.exitCode = error.exitCode
  }
}
