import { expect, it } from 'vitest'
import { HOUR_MS, iso } from '../../../rules/time.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, POWDER, START, YARD } from '../../support/yard.ts'

const service = await startTestService()
const { json, token } = service
await json('/apply', YARD)

async function send(run) {
  for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
}

it('a supervisor amends a run while it is open, and QA after that', async () => {
  await send(moulding({ until_s: 1499, powder: [2.8] }))
  const end = { action: 'add', reason: 'The PLC lost power', event: { type: 'run.ended', ts: iso(START + 1500_000) } }
  await expect(json('/runs/R-1/amendments', { ...end, reason: ' ' })).rejects.toThrow(/422.*reason/)
  await expect(json('/runs/none/amendments', end)).rejects.toThrow('404')
  expect(await json('/runs/R-1/amendments', end, token.supervisor)).toMatchObject({ runs: [{ revision: 1, verdict: 'nonconforming' }] })

  const { items } = await json('/runs/R-1/events', undefined, token.auditor)
  expect(items.at(-1)).toMatchObject({ sent_by: 'supervisor', amendments: [{ effect: 'added', reason: end.reason }] })
  const fix = { action: 'correct', reason: 'Scale ticket', event: items.find(({ event }) => event.powder_kg).id, fields: { powder_kg: 28 } }
  await expect(json('/runs/R-1/amendments', fix, token.supervisor)).rejects.toThrow(/403.*only QA/)
  await json('/runs/R-1/amendments', fix, token.qa)
  expect(await json('/runs/R-1')).toMatchObject({ revision: 2, verdict: 'conforming', amendments: [{ by: 'supervisor' }, { by: 'qa' }] })
})

it('a recipe is drafted, holds up a job, and is approved', async () => {
  await send(moulding({ id: 'R-2', start: START + HOUR_MS }))
  const job = { asset: 'oven-a', recipe: 'dinghy-b', vessel: 'V-9', lots: [POWDER.id], powder_kg: 28 }
  const against = async () => (await json('/prestart', job, token.supervisor)).reasons.map(({ rule }) => rule)
  expect(await json('/runs/R-2/draft-recipe', { id: 'dinghy-b' }, token.qa)).toMatchObject({ revision: 1, powder_kg: 28 })
  expect(await against()).toContain('recipe.approved')
  expect(await json('/recipes/dinghy-b/approve', { reference: 'APP-9' }, token.qa)).toMatchObject({ revision: 2 })
  expect(await against()).not.toContain('recipe.approved')
})

it('the hull of a reused run id is traced from its lot', async () => {
  await send(moulding({ id: 'R-3', start: START + 2 * HOUR_MS }))
  await send(moulding({ id: 'R-3', vessel: 'V-second', start: START + 3 * HOUR_MS }))
  expect((await json(`/lots/${POWDER.id}/vessels`)).items).toContainEqual(expect.objectContaining({ id: 'V-second', runs: ['R-3'] }))
})
