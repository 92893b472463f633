import { refuse } from '../refuse.ts'

/** By the first bytes, in hexadecimal. */
const SIGNATURES: [string, string][] = [
  ['d0cf11e0a1b11ae1', 'an old Excel workbook (.xls), or one with a password'],
  ['255044462d', 'a PDF'],
  ['89504e47', 'a PNG picture'],
  ['ffd8ff', 'a JPEG picture'],
  ['47494638', 'a GIF picture'],
  ['1f8b08', 'a gzip archive'],
  ['377abcaf', 'a 7-Zip archive'],
  ['526172211a07', 'a RAR archive'],
  ['53514c69746520666f726d6174', 'an SQLite database'],
  ['7b5c727466', 'an RTF document'],
]

export const refuseFormat = (name: string): never => refuse(`This is ${name}. Save or export the table as .xlsx or CSV`)

export const isZip = (bytes: Buffer): boolean => /^504b(0304|0506)/.test(bytes.toString('hex', 0, 4))

export function refuseOtherFormats(bytes: Buffer): void {
  const start = bytes.toString('hex', 0, 16)
  const name = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1]
  if (name) refuseFormat(name)
}

/** Text, but no table. Some programs export a web page under the name .xls. */
export function refuseOtherText(text: string): void {
  const start = text.slice(0, 4096).trimStart()
  if (!start && !text.trim()) refuse('The file is empty')
  if (/^<(\?xml|!doctype|html|table)/i.test(start)) refuseFormat('a web page or an XML file')
  if (/^(\[\s*)?\{\s*"/.test(start)) refuseFormat('JSON')
  const controls = start.match(/[^\P{Cc}\s]/gu)?.length ?? 0
  if (controls > 2 + start.length / 50) refuseFormat('not a text file')
}
