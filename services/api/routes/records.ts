import type { Request } from 'express'
import { STAFF } from '../../auth/roles.ts'
import { vesselUrl, withRecord } from '../../records/gather.ts'
import type labelTask from '../../records/pdf/label.ts'
import type { Label } from '../../records/pdf/label.ts'
import type recordTask from '../../records/pdf/record.ts'
import { findSample } from '../../registers/samples.ts'
import type { Context } from '../context.ts'
import { found, HttpError } from '../problem.ts'
import { type Download, defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'

const MAX_HOST = 260

/** The address by which the caller reached us, which is the one that a phone in the same yard will need. */
export function baseUrlOf({ protocol, host = '' }: Request, https: boolean): string {
  const url = host.length <= MAX_HOST && URL.parse(`${https || protocol === 'https' ? 'https' : 'http'}://${host}`)
  if (!url) throw new HttpError(400, 'The Host header is not an address, and the QR code needs one')
  return url.origin
}

const labelled = async (workers: Context['workers'], label: Label): Promise<Download> => ({
  content: await workers.stream<typeof labelTask>('records/pdf/label', label),
  filename: `${label.id} label.pdf`,
})

const pdf = { method: 'get', roles: STAFF, params: ById, produces: 'application/pdf' } as const

export const recordRoutes: Route[] = [
  defineRoute({
    ...pdf,
    path: '/api/v1/vessels/:id/record.pdf',
    summary: "A vessel's process record",
    handler: ({ core, workers, params: { id }, request, https }) =>
      withRecord({ core, workers }, id, baseUrlOf(request, https), async (input) => ({
        content: await workers.stream<typeof recordTask>('records/pdf/record', input),
        filename: `${id} record rev ${input.revision}.pdf`,
      })),
  }),
  defineRoute({
    ...pdf,
    path: '/api/v1/vessels/:id/label.pdf',
    summary: "A label whose QR code opens the vessel's page",
    handler({ core, workers, params: { id }, request, https }) {
      const { type, mould } = found(core.vessels.get(id), 'vessel', id)
      const lines = [type && `Type ${type}`, mould && `Mould ${mould}`, `Site ${core.site}`].flatMap((line) => line || [])
      return labelled(workers, { kind: 'Vessel', id, lines, url: vesselUrl(baseUrlOf(request, https), id) })
    },
  }),
  defineRoute({
    ...pdf,
    path: '/api/v1/samples/:id/label.pdf',
    summary: 'A label whose QR code opens the trace from a retained sample',
    handler({ core, workers, params: { id }, request, https }) {
      const { lot } = findSample(core, id)
      const { supplier, received } = core.yard.lots.get(lot) ?? {}
      const lines = [`Lot ${lot}`, supplier, received && `Received ${received}`].flatMap((line) => line || [])
      return labelled(workers, {
        kind: 'Retained sample',
        id,
        lines,
        url: `${baseUrlOf(request, https)}/trace?sample=${encodeURIComponent(id)}`,
      })
    },
  }),
]
