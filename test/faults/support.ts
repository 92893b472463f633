import { execFileSync } from 'node:child_process'
import { startMosquitto, until } from '../support/processes.ts'

export const TOPIC = 'hullwatch/main/m1/readings'
export const YARD = { assets: [{ id: 'm1', kind: 'moulder' }] }

const START = Date.parse('2026-01-05T00:00:00Z')

/** Each reading has a time of its own, so that a test can tell exactly which ones were stored. */
export const reading = (number: number): string => JSON.stringify({ ts: START + number, mould_temp_c: 100 })

export async function storedNumbers(service): Promise<number[]> {
  const range = `from=${new Date(START).toISOString()}&to=${new Date(START + 60_000).toISOString()}`
  const { count, points } = await service.json(`/series?asset=m1&sensor=main&quantity=mould_temp_c&${range}&points=10000`)
  if (count !== points.length) throw new Error(`the series was thinned from ${count} to ${points.length}`)
  return points.map(([ts]) => ts - START)
}

export const range = (from: number, count: number): number[] => Array.from({ length: count }, (_, index) => from + index)

export const isReady = async (service): Promise<boolean> => (await fetch(`${service.url}/readyz`)).ok

export async function revive(service) {
  await service.start()
  await until(() => isReady(service))
}

/** A Mosquitto whose own log says how many messages the service has acknowledged. */
export async function startWitnessBroker() {
  const broker = await startMosquitto({ config: ['log_type all', 'log_dest stderr'] })
  const count = (line: string) => broker.output().split(line).length - 1
  return {
    url: broker.url,
    acknowledged: () => count('Received PUBACK from hullwatch-main'),
  }
}

/** The kernel then fails every write of this process that would reach past that size, in any file. */
export const limitFiles = (pid: number, bytes: number | 'unlimited') => execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`])

/** The environment of a child that brings a fault on itself at an exact commit. A test that watched from outside could miss the moment. */
export const strikeWhen = (query: string, fault: 'kill' | 'full disk') => ({
  NODE_OPTIONS: `--import ${new URL('./strike.mjs', import.meta.url)}`,
  STRIKE_WHEN: query,
  STRIKE: fault,
})
