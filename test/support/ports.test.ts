import { once } from 'node:events'
import { createServer } from 'node:net'
import { afterEach, expect, it, onTestFinished, vi } from 'vitest'

afterEach(() => vi.unstubAllEnvs())

/** The module as a new test file in that worker would get it. */
function portsOf(worker: number) {
  vi.resetModules()
  vi.stubEnv('VITEST_POOL_ID', String(worker))
  return import('./ports.ts')
}

async function takeAll({ freePort }) {
  const ports = []
  await expect(async () => {
    for (;;) ports.push(await freePort())
  }).rejects.toThrow(/None of the \d+ ports/)
  return ports
}

// Two workers that the suite does not start, since trying a port holds it for a moment.
it('gives no port twice, in one worker or two, nor one that the system might hand out', async () => {
  const ports = [...(await takeAll(await portsOf(6))), ...(await takeAll(await portsOf(7)))]
  expect(ports.length).toBeGreaterThan(2000)
  expect(new Set(ports).size).toBe(ports.length)
  expect(Math.max(...ports)).toBeLessThan(32_768)
})

it('passes over a port that is in use', async () => {
  const taken = await (await portsOf(7)).freePort()
  const server = createServer().listen(taken, '127.0.0.1')
  onTestFinished(() => server.close())
  await once(server, 'listening')
  expect(await takeAll(await portsOf(7))).not.toContain(taken)
})
