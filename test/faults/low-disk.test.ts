// The real service, on a file system whose free space the test sets.
import { statfsSync } from 'node:fs'
import { expect, it, vi } from 'vitest'
import { until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { isReady, YARD } from './support.ts'

vi.mock('node:fs', async (original) => ({ ...(await original()), statfsSync: vi.fn() }))

const leaveFree = (mib) => statfsSync.mockReturnValue({ bsize: 4096, blocks: 2 ** 24, bavail: mib * 256 })

it('a disk under 500 MiB is one warning until it has a tenth more, and readings are still taken', async () => {
  leaveFree(500)
  const service = await startTestService({ logLevel: 'silent' })
  await service.json('/apply', YARD)
  const problem = async () => (await service.json('/system')).store.problem
  const alarms = async () => (await service.json('/alarms')).items.filter(({ rule }) => rule === 'system.store')
  expect(await problem()).toBeNull()

  leaveFree(499)
  await until(async () => (await alarms()).length > 0)
  expect(await alarms()).toMatchObject([{ priority: 'medium', state: 'active_unacked', message: expect.stringContaining('nearly full') }])
  await service.publish('m1', 'readings', { mould_temp_c: 100 })
  expect(await isReady(service)).toBe(true)

  leaveFree(549)
  expect(await problem()).toContain('nearly full')
  leaveFree(551)
  await until(async () => (await alarms())[0].state === 'cleared_unacked')
  expect([await problem(), (await alarms()).length]).toEqual([null, 1])
})
