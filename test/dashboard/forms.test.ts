import { expect, test } from 'vitest'
import { parseNumber, withoutBlanks, withValue } from '../../dashboard/forms/values.ts'
import { parseCurve } from '../../dashboard/pages/recipes/curve-text.ts'

test.each([
  ['2,5', 2.5],
  ['0,935', 0.935],
  [' −4.25 ', -4.25],
  ['', undefined],
  ['1,500', '1,500'],
  ['12 kg', '12 kg'],
])('reads "%s" as %s', (text, value) => {
  expect(parseNumber(text)).toBe(value)
})

test('a change keeps every other field, and blanks are left out', () => {
  const values = withValue({ hidden: false, name: ' ', sample: { id: '' } }, ['range', '0'], 0)
  expect(withoutBlanks(values)).toEqual({ hidden: false, range: [0] })
})

test.each([
  '0\t40\n300\t160.5',
  '\ufeffTime (s)\t°C\r\n0\t40\r\n300\t160,5\r\n\r\n',
  '0;40;\r300;160,5;\r;;',
  '"0","40"\n"300","160.5"',
  '0 40\n300 160,5',
])('takes a curve from %j', (text) => {
  expect(parseCurve(text)).toEqual([
    [0, 40],
    [300, 160.5],
  ])
})

test.each([
  ['0\t40\n1,500\t200', 'Line 2'],
  ['0\t40\t32', 'Line 1'],
  ['0:00\t40', 'Line 1'],
  ['Minutes\t°C\n0\t40', 'seconds'],
  ['', 'between 1 and'],
])('refuses the curve %j', (text, message) => {
  expect(() => parseCurve(text)).toThrow(message)
})
