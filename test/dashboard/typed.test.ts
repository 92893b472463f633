import { expect, it } from 'vitest'
import { matchCode, readNumber } from '../../dashboard/pages/work/typed.ts'

it('reads a decimal point or comma, and guesses at nothing', () => {
  const read = (text) => readNumber(text, [-50, 3000])
  expect([' 21,5', '21.5', ',5', '−3', '14,250', ''].map((text) => read(text).value)).toEqual([21.5, 21.5, 0.5, -3, 14.25, undefined])
  expect(read('1,250').error).toBe('Type 1.25 or 1250, whichever you mean')
  for (const text of ['1.250,5', '1e3', '12 kg', '4006381333931']) expect(read(text)).toEqual({ error: expect.any(String) })
})

it('forgives Caps Lock unless two codes differ only by case', () => {
  expect(matchCode('pe-114 ', ['PE-114'])).toBe('PE-114')
  expect(matchCode('Ab', ['AB', 'ab'])).toBeUndefined()
})
