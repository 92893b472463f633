import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Command } from 'commander'
import { DEFAULTS } from '../defaults.ts'
import type { Service } from '../service.ts'
import { stopSignal } from './signals.ts'

interface Flags {
  host: string
  httpPort?: string
  mqttPort?: string
  seed: string
}

const ACTOR = 'demo'

// No flag is read from HULLWATCH_*: those belong to the real service, which may be running beside the demo.
export const demoCommand = new Command('demo')
  .description('run the service on a throwaway folder, with a simulated yard')
  .option('--host <address>', 'where to listen; 0.0.0.0 for the whole network', DEFAULTS.host)
  .option('--http-port <port>', `port of the dashboard and the API (default: ${DEFAULTS.httpPort}, or a free one)`)
  .option('--mqtt-port <port>', `port of the embedded broker (default: ${DEFAULTS.mqttPort}, or a free one)`)
  .option('--seed <text>', 'the same seed gives the same values', '1')
  .action(demo)

async function demo({ host, httpPort, mqttPort, seed }: Flags): Promise<void> {
  const stop = new AbortController()
  // A closed terminal sends SIGHUP, and the folder must go then too.
  Promise.race([stopSignal(), once(process, 'SIGHUP')]).then(() => stop.abort())
  const { startService } = await import('../service.ts')
  const { runYard } = await import('./demo-yard.ts')
  const data = mkdtempSync(join(tmpdir(), 'hullwatch-demo-'))
  let service: Service | undefined
  try {
    service = await startService({
      data,
      host,
      httpPort: httpPort ?? (await thisOrAnyPort(host, DEFAULTS.httpPort)),
      mqttPort: mqttPort ?? (await thisOrAnyPort(host, DEFAULTS.mqttPort)),
      logLevel: 'warn',
    })
    const started = service
    await runYard(started, { seed, signal: stop.signal, onOpen: () => console.log(welcome(started)) })
  } finally {
    await service?.close()
    rmSync(data, { recursive: true, force: true })
  }
}

/** The port if it is free, and otherwise 0, which leaves the choice to the system. */
export async function thisOrAnyPort(host: string, port: number): Promise<number> {
  const server = createServer().listen(port, host)
  try {
    await once(server, 'listening')
  } catch {
    return 0
  }
  await once(server.close(), 'close')
  return port
}

function welcome({ url, mqttUrl, tokens }: Service): string {
  const admin = tokens.create({ name: 'Demo admin', role: 'admin' }, ACTOR)
  const device = tokens.create({ name: 'Demo device', role: 'device' }, ACTOR)
  return `
Hullwatch is watching a simulated yard. This link opens the dashboard, signed in:

  ${url}/#token=${admin}

Keep an eye on carousel arm 1: a hot spot is about to take its stern out of the approved band.
To publish readings of your own, paste this into another terminal first:

  export MQTT_PORT=${new URL(mqttUrl).port} DEVICE_TOKEN=${device}

Ctrl-C stops the demo and removes its data.`
}
