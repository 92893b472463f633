import { readSheet, type Sheet, type SheetOptions } from '../../ingest/sheets/index.ts'
import type { SheetKind } from '../../ingest/sheets/layouts.ts'

export default async function* read(input: { bytes: Uint8Array; kind: SheetKind; options: SheetOptions }): AsyncGenerator<Sheet> {
  const { buffer, byteOffset, length } = input.bytes
  yield await readSheet(Buffer.from(buffer, byteOffset, length), input.kind, input.options)
}
