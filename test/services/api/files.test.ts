import { Readable } from 'node:stream'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { defineRoute } from '../../../services/api/route.ts'
import { ById } from '../../../services/api/schemas.ts'
import { startHttp } from '../../../services/api/server.ts'
import { MAX_UPLOAD_BYTES } from '../../../services/defaults.ts'
import { tempFolder } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'

async function* failingHalfway() {
  yield Buffer.alloc(2 ** 20)
  throw new Error('the source broke')
}

const common = { method: 'post', summary: '', roles: 'public', produces: 'application/zip' } as const
const routes = [
  defineRoute({
    ...common,
    path: '/echo/:id',
    params: ById,
    accepts: ['text/csv'],
    handler: ({ params, upload }) => ({ filename: `${params.id}.zip`, content: Readable.from([upload]) }),
  }),
  defineRoute({ ...common, path: '/broken', handler: () => ({ content: Readable.from(failingHalfway()) }) }),
]

let http: Awaited<ReturnType<typeof startHttp>>
beforeAll(async () => {
  const { core } = await startTestService({ logLevel: 'silent' })
  http = await startHttp({ core }, { host: '127.0.0.1', port: 0, routes, dashboard: tempFolder() })
})
afterAll(() => http.close())

const post = (path: string, body?: Buffer) => fetch(`http://127.0.0.1:${http.port}${path}`, { method: 'POST', body })

test('an upload arrives as its bytes, and a download keeps any name', async () => {
  const bytes = Buffer.alloc(2 * 2 ** 20, 0xfe)
  const response = await post(`/echo/${encodeURIComponent('船 "7"/26')}`, bytes)
  expect(response.headers.get('content-type')).toBe('application/zip')
  expect(response.headers.get('content-disposition')).toContain("filename*=UTF-8''%E8%88%B9%20%227%22-26.zip")
  expect(bytes.equals(Buffer.from(await response.arrayBuffer()))).toBe(true)
})

test('an upload past the limit is refused by naming it', async () => {
  const response = await post('/echo/a', Buffer.alloc(MAX_UPLOAD_BYTES + 1))
  expect(await response.json()).toMatchObject({ status: 413, detail: expect.stringContaining('50 MiB') })
})

test('a download that breaks off does not look complete', async () => {
  await expect(post('/broken').then((response) => response.arrayBuffer())).rejects.toThrow()
})
