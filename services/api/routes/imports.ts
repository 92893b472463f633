import { z } from 'zod'
import { Id } from '../../../rules/schemas/common.ts'
import { STAFF } from '../../auth/roles.ts'
import { assetOf } from '../../floor/entry.ts'
import { findImport, listImports } from '../../imports/history.ts'
import { ImportItem, ImportOptions, ImportResult, Preview, Progress } from '../../imports/schemas.ts'
import { Attachments } from '../../store/attachments.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, listOf, pagingByNumber } from '../schemas.ts'
import { Filename } from './attachments.ts'

const IMPORTERS = ['admin', 'supervisor', 'qa'] as const

export const importRoutes: Route[] = [
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/imports',
    summary: "Import a logger's file. The body is the file's bytes",
    roles: IMPORTERS,
    accepts: ['*/*'],
    params: ById,
    query: ImportOptions.extend({
      filename: Filename.optional(),
      progress: Id.optional().describe('A key of your own making, under which to ask for progress'),
    }),
    response: ImportResult,
    handler: ({ core, importer, params, query: { filename, progress: key, ...options }, upload: bytes, user }) =>
      importer.import({ asset: assetOf(core, params.id), bytes, options, filename, key, actor: user.name }),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/imports/preview',
    summary: "How a logger's file would be read, and what it leaves open. Nothing is stored",
    roles: IMPORTERS,
    accepts: ['*/*'],
    params: ById,
    query: ImportOptions,
    response: Preview,
    handler: ({ core, importer, params, query: options, upload: bytes }) =>
      importer.preview({ asset: assetOf(core, params.id), bytes, options }),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/imports',
    summary: 'Imports of logger files, newest first',
    roles: STAFF,
    query: z.strictObject({ asset: Id.optional(), ...pagingByNumber }),
    response: listOf(ImportItem),
    handler: ({ core, query }) => listImports(core, query),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/imports/:id/file',
    summary: 'Download the original file of an import',
    roles: STAFF,
    params: ById,
    produces: 'application/octet-stream',
    async handler({ core, params: { id } }) {
      const item = found(findImport(core, id), 'import', id)
      return { content: await new Attachments(core.db).read(item), filename: item.filename }
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/import-progress/:id',
    summary: 'How far the import with this `progress` key has come. Null before its file has arrived, and once it is over',
    roles: STAFF,
    params: ById,
    response: z.object({ progress: Progress.nullable() }),
    handler: ({ importer, params: { id } }) => ({ progress: importer.progress(id) ?? null }),
  }),
]
