import { expect, it } from 'vitest'
import { startTestService } from '../../support/service.ts'
import { YARD } from '../../support/yard.ts'

it('serves the status of a lamination zone, and of nothing else', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const status = () => service.json('/zones/layup-hall/status', undefined, service.token.viewer)
  expect(await status()).toMatchObject({ safe_to_start: false, safe_at: null, dew_point_margin_k: null, cures: [] })
  await service.publish(
    'layup-hall',
    'readings',
    ['bench', 'gantry'].map((sensor) => ({ sensor, air_temp_c: 20, rh_pct: 50 })),
  )
  await expect.poll(status).toMatchObject({ safe_to_start: false, safe_at: expect.any(String), dew_point_margin_k: 10.74 })
  for (const id of ['cold-room', 'nowhere']) expect((await service.request(`/zones/${id}/status`)).status).toBe(404)
})
