import { expect, test } from 'vitest'
import { until } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'
import { DINGHY, moulding, YARD } from '../../support/yard.ts'

const { approval: _, ...DRAFT } = DINGHY

test('a draft leaves the approved revision in force, and an approval says which runs it reaches', { timeout: 60_000 }, async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const run = moulding()
  await service.publish(run.asset, 'events', run.batches()[1].payload)
  await until(async () => (await service.json('/runs')).items.length === 1)
  const save = (after, changes) => service.json(`/recipes?after=${after}`, { ...DRAFT, ...changes })

  await expect(save(0, { powder_kg: 29 })).rejects.toThrow('is taken')
  await expect(save(1, {})).rejects.toThrow('Nothing differs')
  await expect(save(1, { ...DINGHY, powder_kg: 29 })).rejects.toThrow('is given separately')
  await expect(save(1, { limits: { 'roto.temperature': { tolerance_c: 8 } } })).rejects.toThrow('needs an approval_reference')
  await save(1, { powder_kg: 29 })
  await expect(save(1, { powder_kg: 30 })).rejects.toThrow('is 2, not 1')
  expect((await service.json('/recipes')).items.find(({ id }) => id === DINGHY.id)).toMatchObject({ revision: 2, in_force: 1 })

  const effect = (date) => service.json(`/recipes/${DINGHY.id}/approval-effect?date=${date}`)
  expect(await effect('2026-05-11')).toEqual({ runs: 1, superseded_on: null })
  expect(await effect('2026-05-12')).toEqual({ runs: 0, superseded_on: null })
  expect(await effect('2026-01-01')).toEqual({ runs: 0, superseded_on: '2026-02-09' })

  await service.json('/apply', { recipes: [{ ...DINGHY, powder_kg: 31 }] })
  expect(await save(3, { powder_kg: 29 })).toMatchObject({ revision: 4, powder_kg: 29 })
})
