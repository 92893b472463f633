import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { decodeText } from '../../ingest/text.ts'

const TEXT = 'name: Kühlraum – 18 °C\nid: a\n'

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16le', false],
  ['utf-16be', true],
  ['utf-16be', false],
  ['utf-32le', true],
])('%s (mark: %s) is known for certain', (encoding, addBOM) => {
  expect(decodeText(iconv.encode(TEXT, encoding, { addBOM }))).toEqual({ text: TEXT, encoding, guessed: false })
})

test.each(['\r\n', '\r'])('lines ended by %j end by \\n', (end) => {
  expect(decodeText(Buffer.from(TEXT.replaceAll('\n', end))).text).toBe(TEXT)
})

test.each([
  ['windows-1252', TEXT],
  ['windows-1251', 'name: Склад смолы и стеклоткани, температура воздуха на участке формования\n'],
  ['shift_jis', 'name: 樹脂の倉庫と積層エリアの温度と湿度のセンサー\n'],
])('%s is read, and marked as a guess', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding))).toEqual({ text, encoding, guessed: true })
})

test('a declared code page is used, unless the file has a mark', () => {
  expect(decodeText(iconv.encode('Łódź', 'windows-1250'), 'windows-1250')).toMatchObject({ text: 'Łódź', guessed: false })
  expect(decodeText(Buffer.from('\ufeffŁódź'), 'windows-1250').text).toBe('Łódź')
})

test('what cannot be read is refused by its cause', () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04\0\0\x08\0 a workbook'))).toThrow('not a text file')
  expect(() => decodeText(Buffer.concat([Buffer.from(TEXT), Buffer.of(0xe9)]))).toThrow('line 3 holds a byte')
  expect(() => decodeText(Buffer.from('a'), 'klingon')).toThrow('not a known encoding')
  expect(() => decodeText(Buffer.from('°C', 'latin1'), 'utf-8')).toThrow('said to be UTF-8')
})
