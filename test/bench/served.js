// The built service as a process of its own, on a throwaway copy of a data folder.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { PACKAGE_ROOT } from '../../dist/services/package.js'

const BINARY = join(PACKAGE_ROOT, 'dist/services/cli/main.js')
/** A setting meant for a real installation must not send simulated data to its broker or its InfluxDB. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('HULLWATCH_')))

function addressesOf(child) {
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('Hullwatch is serving') && resolve(JSON.parse(line)))
    child.on('exit', (code) => reject(new Error(`The service ended with code ${code}`)))
  })
}

/** Gives `work` the running service, and clears everything away afterwards. */
export async function withService(folder, work, flags = []) {
  const data = mkdtempSync(join(tmpdir(), 'hullwatch-served-'))
  cpSync(folder, data, { recursive: true })
  const [admin, device] = ['admin', 'device'].map((role) =>
    `${execFileSync(process.execPath, [BINARY, 'token', 'create', '--role', role, '--name', role, '--data', data], { env })}`.trim(),
  )
  const serve = [BINARY, 'serve', '--data', data, '--http-port', '0', '--mqtt-port', '0', ...flags]
  const began = performance.now()
  const child = spawn(process.execPath, serve, { env, stdio: ['ignore', 'pipe', 'pipe'] })
  // Every start prints the link for a first administrator, which would only clutter the results.
  createInterface(child.stderr).on('line', (line) => /#setup=|first administrator/.test(line) || console.error(line))
  const ended = once(child, 'exit')
  try {
    const { url, mqtt_url } = await addressesOf(child)
    const ready_s = (performance.now() - began) / 1000
    /** Reads the whole answer, and throws unless it is a success. */
    const request = async (method, path, sent) => {
      const response = await fetch(`${url}/api/v1${path}`, { method, body: sent, headers: { authorization: `Bearer ${admin}` } })
      const body = Buffer.from(await response.arrayBuffer())
      if (!response.ok) throw new Error(`${method} ${path} gave ${response.status} ${body}`)
      return body
    }
    const get = (path) => request('GET', path)
    const post = async (path, body) => JSON.parse(await request('POST', path, body))
    return await work({ url, mqtt_url, token: { admin, device }, get, post, pid: child.pid, data, ready_s })
  } finally {
    child.kill()
    await ended
    rmSync(data, { recursive: true, force: true })
  }
}
