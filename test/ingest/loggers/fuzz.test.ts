import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isPlausible } from '../../../rules/quantities.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { LAYOUTS, NOW, read, survey } from './support.ts'

/** Whether the bytes were read. If so, every row is accounted for and every reading is possible. */
async function readsOrRefuses(bytes) {
  const result = await read(bytes).catch((error) => {
    if (!(error instanceof Refusal) || !error.message) throw error
  })
  if (!result) return false
  expect(result.rows.length + result.skipped.length).toBe((await survey(bytes)).rows)
  for (const { ts, values } of result.rows) {
    expect(Number.isInteger(ts) && ts > Date.UTC(1999, 11, 31) && ts <= NOW + 300_000).toBe(true)
    expect(values.length > 0 && values.every(({ quantity, value }) => isPlausible(quantity, value))).toBe(true)
  }
  return true
}

test('any bytes are read or refused with a reason', async () => {
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 400, size: 'max' }), async (bytes) => {
    await readsOrRefuses(Buffer.from(bytes))
  })
  await fc.assert(property, { seed: 6, numRuns: 300 })
})

test('damaged logs are read or refused with a reason', async () => {
  const pieces = fc.constantFrom(
    '',
    '"',
    ',',
    ';',
    '\t',
    '\n',
    ':',
    '-',
    '.',
    '0',
    '99',
    '1e999',
    ' PM',
    'Z',
    '+14',
    '°F',
    'UTC',
    'Time',
    '\0',
  )
  const edits = fc.array(fc.tuple(fc.nat(1500), fc.nat(4), fc.oneof(pieces, fc.string({ unit: 'binary', maxLength: 2 }))), { maxLength: 5 })
  let readable = 0
  const property = fc.asyncProperty(fc.constantFrom(...Object.values(LAYOUTS)), edits, async (good, changes) => {
    const damaged = changes.reduce((bytes, [place, cut, text]) => {
      const at = place % bytes.length
      return Buffer.concat([bytes.subarray(0, at), Buffer.from(text), bytes.subarray(at + cut)])
    }, good)
    if (await readsOrRefuses(damaged)) readable++
  })
  await fc.assert(property, { seed: 6, numRuns: 400 })
  expect(readable).toBeGreaterThan(150)
})
