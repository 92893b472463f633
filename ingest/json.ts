import { isUtf8 } from 'node:buffer'
import { MAX_NESTING } from './message.ts'
import { reasonOf, refuse } from './refuse.ts'

export type JsonObject = Record<string, unknown>

export const isObject = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null && !Array.isArray(value)

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}')

/** Looks at the bytes, so that a document nested too deeply is never built. */
function isTooDeep(bytes: Buffer): boolean {
  let depth = 0
  let inString = false
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === QUOTE) inString = !inString
    else if (inString) at += byte === BACKSLASH ? 1 : 0
    else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--
    else if ((byte === OPEN_ARRAY || byte === OPEN_OBJECT) && ++depth > MAX_NESTING) return true
  }
  return false
}

// A string is matched whole, closed or not, so that words inside it are left alone and no text is scanned twice.
const STRING_OR_NOT_A_NUMBER = /"(?:[^"\\]|\\.)*"?|-?\b(?:nan|inf(?:inity)?)\b/gis

/** Firmware sends a C string's closing NUL, and prints a failed probe as a bare NaN. Windows tools add a byte order mark. */
function mended(text: string): string {
  let end = text.length
  while (text[end - 1] === '\0') end--
  return text
    .slice(0, end)
    .trim()
    .replace(STRING_OR_NOT_A_NUMBER, (found) => (found.startsWith('"') ? found : 'null'))
}

/** Some Windows programs and PLCs send UTF-16. JSON starts with an ASCII character, so a zero byte or a byte order mark shows it. */
function asUtf8(bytes: Buffer): Buffer {
  if (bytes.length < 4 || bytes.length % 2 === 1) return bytes
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0)
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0)
  return isLittle || isBig ? Buffer.from((isBig ? Buffer.from(bytes).swap16() : bytes).toString('utf16le')) : bytes
}

export function parseJson(sent: Buffer): unknown {
  const bytes = asUtf8(sent)
  if (bytes.length === 0) refuse('the message is empty')
  if (!isUtf8(bytes)) refuse('the message is not UTF-8 text')
  if (isTooDeep(bytes)) refuse(`the JSON is nested deeper than the limit of ${MAX_NESTING} levels`)
  const text = bytes.toString()
  try {
    return JSON.parse(text)
  } catch (error) {
    try {
      return JSON.parse(mended(text))
    } catch {
      return refuse(`the message is not JSON: ${reasonOf(error)}`)
    }
  }
}
