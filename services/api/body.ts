import { finished } from 'node:stream/promises'
import express, { type Request, type Response } from 'express'
import { MAX_MESSAGE_BYTES, MAX_NESTING } from '../../ingest/message.ts'
import { decodeText } from '../../ingest/text.ts'
import { MAX_UPLOAD_BYTES } from '../defaults.ts'
import { HttpError } from './problem.ts'

const MIB = 1024 * 1024

/** The content type is not looked at: `curl -d` and many PLCs send JSON under another name. */
function bytesReader(limit: number): (request: Request, response: Response) => Promise<Buffer> {
  const read = express.raw({ type: () => true, limit })
  const tooLarge = (): HttpError => new HttpError(413, `The body is larger than the limit of ${limit / MIB} MiB`)
  return (request, response) =>
    new Promise((resolve, reject) => {
      if (Number(request.headers['content-length']) > limit) return reject(tooLarge())
      read(request, response, (error) => {
        if (error) reject(error.type === 'entity.too.large' ? tooLarge() : error)
        else resolve(request.body ?? Buffer.alloc(0))
      })
    })
}

const readAnyUpload = bytesReader(MAX_UPLOAD_BYTES)
const readJsonBytes = bytesReader(MAX_MESSAGE_BYTES)

/** A file of a stated length goes straight into memory that the worker thread shares, which spares three copies of it. */
export async function readUpload(request: Request, response: Response): Promise<Buffer> {
  const length = Number(request.headers['content-length'])
  if (!(length > 0 && length <= MAX_UPLOAD_BYTES) || request.headers['content-encoding']) return readAnyUpload(request, response)
  const bytes = Buffer.from(new SharedArrayBuffer(length))
  let filled = 0
  request.on('data', (chunk: Buffer) => {
    filled += chunk.copy(bytes, filled)
  })
  await finished(request).catch(() => {
    throw new HttpError(400, 'The upload was cut short')
  })
  return bytes
}

function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(levels - 1, inner))
}

function parseJson(bytes: Buffer, charset: string | undefined): unknown {
  try {
    const { text, guessed } = decodeText(bytes, charset)
    if (guessed) throw new Error('it is not UTF-8, and Content-Type names no other charset')
    return text.trim() ? JSON.parse(text) : undefined
  } catch (error) {
    throw new HttpError(400, `The body is not valid JSON: ${(error as Error).message}`)
  }
}

/** An empty body is undefined. */
export async function readJson(request: Request, response: Response): Promise<unknown> {
  const charset = /charset="?([\w-]+)/i.exec(request.headers['content-type'] ?? '')?.[1]
  const value = parseJson(await readJsonBytes(request, response), charset)
  if (nestsDeeperThan(MAX_NESTING, value)) throw new HttpError(400, `The body is nested deeper than the limit of ${MAX_NESTING}`)
  return value
}
