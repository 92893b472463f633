import { expect, test } from 'vitest'
import { readSurvey } from '../../rules/survey-text.ts'

test.each([
  ['a typed row', '12.1 11.9  12.4 12'],
  ['commas and spaces', '12.1, 11.9, 12.4, 12'],
  ['decimal commas', '12,1 11,9 12,4 12'],
  ['decimal commas and commas', '12,1, 11,9, 12,4, 12'],
  ['a column under a heading', '\uFEFFThickness (mm)\r\n12,1\r\n11,9\r\n\r\n12,4\r\n12\r\n'],
  ['units', '12.1 mm 11.9 mm 12.4mm 12 mm'],
  ['exponents and wide digits', '1.21E+01\n１１．９\n12.4\n12'],
  ['a column of remarks', '12.1,checked\n11.9,checked\n12.4,\n12,'],
  ['a labelled grid', '\tPort\tStarboard\nBow\t12.1\t11.9\nStern\t12.4\t12'],
  ['numbered points', '1\t12.1\n2\t11.9\n3\t12.4\n4\t12'],
  ['numbered points in a row', '1;2;3;4\n12,1;11,9;12,4;12'],
  ['numbers under a heading', 'Point,mm\n11,12.1\n12,11.9\n14,12.4\n13,12'],
  ['typed labels', 'Point 1 12.1\nPoint 2 11.9\nPoint 3 12.4\nPoint 4 12'],
  ['quoted cells', 'P1,"12,1"\nP2,"11,9"\nP3,"12,4"\nP4,"12"'],
  ['a title and a summary', 'Bottom survey\nNo.\tThickness\tRule\n1\t12.1\t10\n2\t11.9\t10\n3\t12.4\t10\n4\t12\t10\nMean\t12.1'],
  ['a rule thickness above a grid', 'Rule thickness\t10\n12.1\t11.9\n12.4\t12'],
  ['a typed rule thickness', 'Rule thickness: 10\n12.1 11.9 12.4 12'],
  ['a mean under a column', '12.1\n11.9\n12.4\n12\nMean\t12.1'],
  ['typed headings', 'Point, Thickness\n1, 12.1\n2, 11.9\n3, 12.4\n4, 12'],
  ['labels along a row', 'P1 12.1 P2 11.9 P3 12.4 P4 12'],
  ['numbers with colons', '1: 12.1\n2: 11.9\n3: 12.4\n4: 12'],
])('reads %s', (_, text) => {
  expect(readSurvey(text)).toMatchObject({ points_mm: [12.1, 11.9, 12.4, 12] })
})

test.each([
  ['11\t12.1\n12\t11.9\n13\t12.4', [11, 12.1, 12, 11.9, 13, 12.4], [12.1, 11.9, 12.4]],
  ['12,13\n11,12', [12.13, 11.12], [12, 13, 11, 12]],
  ['Hull\t417\nA\t5.1\nB\t5.3', [417, 5.1, 5.3], [5.1, 5.3]],
  ['Thickness\tTemp\n12.1\t20.5\n11.9\t20.1', [12.1, 20.5, 11.9, 20.1], [12.1, 11.9]],
  ['Thickness\tDesign thickness\n5.1\t6.5\n5.3\t6', [5.1, 6.5, 5.3, 6], [5.1, 5.3]],
  ['Ist\tSoll\n5,1\t6,5\n5,3\t6,5\n5\t6,5\n5,2\t6,5', [5.1, 6.5, 5.3, 6.5, 5, 6.5, 5.2, 6.5], [5.1, 5.3, 5, 5.2]],
  ['Max beam\t4.1\t4.2\nStern\t5.1\t5.2', [4.1, 4.2, 5.1, 5.2], [5.1, 5.2]],
])('asks about %j', (text, ifYes, ifNo) => {
  const { question } = readSurvey(text)
  expect([true, false].map((answer) => readSurvey(text, { [question.key]: answer }).points_mm)).toEqual([ifYes, ifNo])
})

test('asks once about point numbers far above the thicknesses', () => {
  const text = '21\t5,8\n22\t5,4\n23\t5,6'
  expect(readSurvey(text, { [readSurvey(text).question.key]: false }).points_mm).toEqual([5.8, 5.4, 5.6])
})

test('never drops a thin point', () => {
  expect(readSurvey('12.1 11.9 3.2 12').points_mm).toEqual([12.1, 11.9, 3.2, 12])
})

test.each([
  ['12.1\n1l.9\n12.4', '"1l.9" in row 2 is not a number'],
  ['12.1 1l.9 12.4', '"1l.9" in row 1 is not a number'],
  ['12.1 11.o 12.4', '"11.o" in row 1 is not a number'],
  ['4* 5.1 5.2 5.3', '"4*" in row 1 is not a number'],
  ['5.1 5.2 (4.1) 5.3', '"(4.1)" in row 1 is not a number'],
  ['5.1 5.2 S.1 5.3', '"S.1" in row 1 is not a number'],
  ['5.1 5.2 5.3 mean 5.2', '"mean" in row 1 is not a number'],
  ['Point\tThickness\n1\tthin\n2\t5.2\n3\t5.3', '"thin" in row 2 is not a number'],
  ['\tThickness\nBow\tca. 4.1\nKeel\t5.2\nStern\t5.3', '"ca. 4.1" in row 2 is not a number'],
  ['mm\n#DIV/0!\n12.4', 'row 2 is not a number'],
  ['12.1\n0\n12.4', 'above 0'],
  ['Thickness (in)\n0.5\n0.48', 'millimetres'],
  ['Port\tStarboard', 'No thickness'],
  ['5.1\n'.repeat(2001), 'at most 2000'],
])('refuses bad input %#', (text, cause) => {
  expect(readSurvey(text).error).toContain(cause)
})
