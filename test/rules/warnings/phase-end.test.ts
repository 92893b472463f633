import { expect, test } from 'vitest'
import { judge } from '../../../rules/judge.ts'
import { readRun } from '../../../rules/run.ts'
import { phaseEndOf, phasePrompt } from '../../../rules/warnings/phase-end.ts'
import { moulding, START } from '../../support/yard.ts'

function promptAt(s, seconds = {}) {
  const end = phaseEndOf(readRun(moulding({ seconds, until_s: s }).facts))
  return end && phasePrompt(end, START + s * 1000)
}

test('the prompt counts down the last minute of each phase', () => {
  const seconds = { sintering: 900 }
  expect([599, 600, 645, 661].map((s) => promptAt(s, seconds))).toEqual([
    undefined,
    'End sintering within the next 60 s',
    'End sintering within the next 15 s',
    undefined,
  ])
  expect(promptAt(1500, { cooling: 900 })).toBe('End cooling within the next 60 s')
})

test.each([540, 560, 600, 650, 660])('after %i s of sintering, obeying the prompt at any moment keeps the time limits', (sintering) => {
  const prompted = Array.from({ length: 31 }, (_, index) => index * 10).filter((s) =>
    promptAt(sintering + s, { sintering, after_sintering: 400 }),
  )
  expect(prompted).toHaveLength(7)
  for (const after_sintering of prompted) {
    const { facts, traces } = moulding({ seconds: { sintering, after_sintering } })
    expect(judge(facts, traces).findings.find(({ rule }) => rule === 'roto.time')?.status).toBe('pass')
  }
})
