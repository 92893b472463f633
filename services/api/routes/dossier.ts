import { STAFF } from '../../auth/roles.ts'
import type dossierTask from '../../records/dossier/task.ts'
import { withRecord } from '../../records/gather.ts'
import { SignedHead, SigningKey } from '../../records/signing.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'
import { baseUrlOf } from './records.ts'

export const dossierRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/vessels/:id/dossier.zip',
    summary: "A vessel's record with its raw evidence, signed",
    roles: STAFF,
    params: ById,
    produces: 'application/zip',
    handler: ({ core, workers, params: { id }, request, https }) =>
      withRecord({ core, workers }, id, baseUrlOf(request, https), async (input) => ({
        content: await workers.stream<typeof dossierTask>('records/dossier/task', input),
        filename: `${id} dossier rev ${input.revision}.zip`,
      })),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/chain',
    summary: "The ledger's last entry, signed, for an auditor to keep",
    roles: STAFF,
    response: SignedHead,
    handler: ({ core }) => new SigningKey(core.db.folder).signHead(core.ledger.head()),
  }),
]
