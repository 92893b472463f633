import { type ErrorCode, LineCounter, parseDocument, visit } from 'yaml'
import { MAX_MESSAGE_BYTES, MAX_NESTING } from '../../ingest/message.ts'
import { type DecodedText, decodeText, WESTERN } from '../../ingest/text.ts'
import { pathOf, problemsOf, withoutNulls } from '../../rules/schemas/problems.ts'
import { YardDocument } from '../../rules/schemas/yard.ts'

/** Room for a document at the service's limit that is saved as UTF-16, with comments. */
export const MAX_FILE_BYTES = 4 * MAX_MESSAGE_BYTES

const TOO_DEEP = `It is nested deeper than the limit of ${MAX_NESTING}`
const PLAINER: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'A second document starts here. Put each in its own file',
  RESOURCE_EXHAUSTION: TOO_DEEP,
}

/** A number that is not written as it would print, such as 007 or 1.10. Only its field can say whether it is a number at all. */
class Spelled {
  readonly text: string
  readonly number: number

  constructor(text: string, number: number) {
    this.text = text
    this.number = number
  }
}

function settle(value: unknown, isNumberAt: (path: string) => boolean, keys: PropertyKey[] = []): unknown {
  if (value instanceof Spelled) return Number.isFinite(value.number) && isNumberAt(pathOf(keys)) ? value.number : value.text
  if (typeof value !== 'object' || value === null) return value
  if (keys.length >= MAX_NESTING) throw new Error(TOO_DEEP)
  if (Array.isArray(value)) return value.map((item, index) => settle(item, isNumberAt, [...keys, index]))
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, settle(field, isNumberAt, [...keys, key])]))
}

/** JSON is read as the YAML that it also is, which gives line numbers and catches a repeated key. The core schema has no dates. */
function parse(text: string): unknown {
  const lineCounter = new LineCounter()
  const document = parseDocument(text, { schema: 'core', merge: true, lineCounter, prettyErrors: false })
  const [error] = document.errors
  if (error) {
    const { line, col } = lineCounter.linePos(error.pos[0])
    const near = text.slice(error.pos[0], error.pos[0] + 30).split('\n')[0]
    throw new Error(`line ${line}, column ${col}${near ? `, at ${JSON.stringify(near)}` : ''}: ${PLAINER[error.code] ?? error.message}`)
  }
  visit(document, {
    Scalar(place, node) {
      const { value, source } = node
      if (place === 'key' || typeof value !== 'number' || source === undefined) return
      if (String(value) !== source) node.value = new Spelled(source, value)
    },
  })
  return document.toJS()
}

/** Reads a yard document in JSON or YAML. Whether it is a valid one is for the service to say. */
export function readYardFile(bytes: Buffer, encoding?: string): DecodedText & { document: unknown } {
  const decoded = decodeText(bytes, encoding)
  // The code pages of other scripts are easily taken for each other, and what is applied stays in the record.
  if (decoded.guessed && decoded.encoding !== WESTERN) {
    throw new Error('It is not UTF-8. Save it as that, or name its code page with --encoding, such as gbk, shift_jis or windows-1251')
  }
  const parsed = parse(decoded.text)
  if (parsed === null) throw new Error('It is empty')
  // Every doubtful number is first tried as text; where the schema objects, it was a number.
  const { error } = YardDocument.safeParse(withoutNulls(settle(parsed, () => false)))
  const refused = new Set(error ? problemsOf(error).map(({ path }) => path) : [])
  return { ...decoded, document: settle(parsed, (path) => refused.has(path)) }
}
