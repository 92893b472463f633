import { isUtf8 } from 'node:buffer'
import chardet from 'chardet'
import iconv from 'iconv-lite'
import { Refusal } from '../rules/schemas/problems.ts'

export interface DecodedText {
  /** With no byte-order mark, and every line ended by \n. */
  text: string
  encoding: string
  /** True for a code page, which a file cannot declare: whoever reads the file should say which was assumed. */
  guessed: boolean
}

const SAMPLE_BYTES = 64 * 1024
const PIECE_BYTES = 16 * 1024
export const WESTERN = 'windows-1252'

/** The longer marks come first, since that of UTF-32LE begins with that of UTF-16LE. */
const MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4)
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1]
}

/** Text that is mostly ASCII has, in UTF-16, a zero in every other byte. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeroShare = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length / (sample.length / 2)
  const [even, odd] = [zeroShare(0), zeroShare(1)]
  if (odd > 0.5 && even < 0.1) return 'utf-16le'
  return even > 0.5 && odd < 0.1 ? 'utf-16be' : undefined
}

/** A few accents or degree signs are too little for statistics. Only whole words outside ASCII point to another script. */
function likelyCodePage(sample: Buffer): string {
  const words = sample.toString('latin1').match(/[\x80-\xff]{3}[^\r\n"',;]*/g)
  const name = words && chardet.detect(Buffer.from(words.join(' '), 'latin1'))?.toLowerCase()
  return name && iconv.encodingExists(name) && !/^(utf|iso-8859-1$)/.test(name) ? name : WESTERN
}

/** UTF-8 with a few stray bytes would pass for a code page, and every accent in it would be garbled. */
function refuseDamagedUtf8(bytes: Buffer): void {
  const text = bytes.toString()
  const sample = text.slice(0, SAMPLE_BYTES)
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0
  if (count(/[^\p{ASCII}\ufffd]/gu) <= count(/\ufffd/g)) return
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length
  throw new Refusal('invalid', `This looks like UTF-8, but line ${line} holds a byte that is not. Mend that line, or name the encoding`)
}

function* piecesOf(bytes: Buffer, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding)
  let afterReturn = false
  for (let start = 0; start < bytes.length + PIECE_BYTES; start += PIECE_BYTES) {
    const piece = start < bytes.length ? decoder.write(bytes.subarray(start, start + PIECE_BYTES)) : decoder.end()
    if (!piece) continue
    if (piece.includes('\0')) throw new Refusal('invalid', 'This is not a text file')
    yield (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).split(/\r\n?/).join('\n')
    afterReturn = piece.endsWith('\r')
  }
}

/** As `decodeText`, but a piece at a time, so that a long file is never in memory twice. */
export function openText(bytes: Buffer, declared?: string): Omit<DecodedText, 'text'> & { pieces(): Generator<string> } {
  if (declared && !iconv.encodingExists(declared)) {
    throw new Refusal('invalid', `"${declared}" is not a known encoding. Give one such as utf-8, windows-1252 or shift_jis`)
  }
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  const known = markedEncoding(bytes) ?? declared ?? unmarkedUtf16(sample) ?? (isUtf8(bytes) ? 'utf-8' : undefined)
  if (!known) refuseDamagedUtf8(bytes)
  const encoding = known ?? likelyCodePage(sample)
  if (/^utf-?8$/i.test(encoding) && !isUtf8(bytes)) throw new Refusal('invalid', 'This is said to be UTF-8, but holds bytes that are not')
  return { pieces: () => piecesOf(bytes, encoding), encoding, guessed: !known }
}

/** Reads a text file as editors, spreadsheets and loggers save it. A byte-order mark outranks `declared`. */
export function decodeText(bytes: Buffer, declared?: string): DecodedText {
  const { pieces, encoding, guessed } = openText(bytes, declared)
  return { text: [...pieces()].join(''), encoding, guessed }
}
