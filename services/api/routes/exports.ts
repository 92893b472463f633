import { setTimeout as sleep } from 'node:timers/promises'
import { z } from 'zod'
import { CLIMATE_KINDS } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { dayOf } from '../../../rules/time.ts'
import { STAFF } from '../../auth/roles.ts'
import type { Core } from '../../core.ts'
import type climatePdf from '../../records/exports/climate-pdf.ts'
import { XLSX_TYPE } from '../../records/exports/sheet-xml.ts'
import { FORMATS, type Format } from '../../records/exports/table.ts'
import type exportTask from '../../records/exports/task.ts'
import type { Subject } from '../../records/exports/task.ts'
import type { Workers } from '../../workers/workers.ts'
import { found } from '../problem.ts'
import { type Download, defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'
import { RunFilters } from './runs.ts'
import { Bound, windowOf } from './series.ts'
import { VesselFilters } from './vessels.ts'

const TYPES = { json: 'application/json', csv: 'text/csv', xlsx: XLSX_TYPE }
const JUDGING_WAIT_MS = 30_000
const JUDGING_POLL_MS = 20

const InFormat = z.strictObject({ format: z.enum(FORMATS).default('json') })
const tables = { method: 'get', roles: STAFF, produces: TYPES.json, alsoProduces: [TYPES.csv, TYPES.xlsx] as string[] } as const

async function download(workers: Workers, name: string, { format, ...asked }: { format: Format }, subject: Subject): Promise<Download> {
  const content = await workers.stream<typeof exportTask>('records/exports/task', { subject, format, asked })
  return { content, filename: `${name}.${format}`, type: TYPES[format] }
}

/** The worker only reads, so the verdicts must catch up first. It marks any that have not. */
async function judged({ runs, vessels }: Core): Promise<void> {
  const until = performance.now() + JUDGING_WAIT_MS
  while ((runs.index.nextStale() ?? vessels.index.nextStale()) !== undefined && performance.now() < until)
    await sleep(JUDGING_POLL_MS, undefined, { ref: false })
}

function roomOf({ yard }: Core, id: string): Asset {
  const asset = yard.assets.get(id)
  return found(asset && CLIMATE_KINDS.includes(asset.kind) ? asset : undefined, 'zone or store', id)
}

const today = ({ yard }: Core): string => dayOf(Date.now(), yard.timezone)

export const exportRoutes: Route[] = [
  defineRoute({
    ...tables,
    path: '/api/v1/vessels/:id/export',
    summary: "A vessel's record as tables",
    params: ById,
    query: InFormat,
    handler: ({ core, workers, params: { id }, query }) =>
      download(workers, `vessel-${id}`, query, { of: 'vessel', record: found(core.vessels.get(id), 'vessel', id) }),
  }),
  defineRoute({
    ...tables,
    path: '/api/v1/runs/:id/readings',
    summary: 'Every reading that a run is judged on',
    params: ById,
    query: InFormat,
    handler: ({ workers, params: { id }, query }) => download(workers, `readings-${id}`, query, { of: 'readings', run: id }),
  }),
  defineRoute({
    ...tables,
    path: '/api/v1/exports/vessels',
    summary: 'Every vessel that the filters find',
    query: VesselFilters.extend(InFormat.shape),
    async handler({ core, workers, query }) {
      await judged(core)
      return download(workers, `vessels-${today(core)}`, query, { of: 'vessels', filters: query })
    },
  }),
  defineRoute({
    ...tables,
    path: '/api/v1/exports/runs',
    summary: 'Every run that the filters find',
    query: RunFilters.extend(InFormat.shape),
    async handler({ core, workers, query }) {
      const filters = { ...query, ...windowOf(query, core.yard.timezone) }
      await judged(core)
      return download(workers, `runs-${today(core)}`, query, { of: 'runs', filters })
    },
  }),
  defineRoute({
    ...tables,
    path: '/api/v1/assets/:id/climate-log',
    summary: 'The readings of a zone or store over any period, with the dew point',
    params: ById,
    query: InFormat.extend({ from: Bound, to: Bound }),
    handler({ core, workers, params: { id }, query }) {
      const window = windowOf(query, core.yard.timezone)
      const day = (end: 'from' | 'to'): string => (query[end] ? `-${end}-${dayOf(window[end], core.yard.timezone)}` : '')
      return download(workers, `climate-${id}${day('from')}${day('to')}`, query, { of: 'climate', asset: roomOf(core, id), window })
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/assets/:id/climate-log.pdf',
    summary: 'One month of a zone or store: charts, daily extremes, excursions, holes and instruments',
    roles: STAFF,
    params: ById,
    query: z.strictObject({ month: z.string().regex(/^2\d{3}-(0[1-9]|1[0-2])$/, 'must be a month such as 2026-03') }),
    produces: 'application/pdf',
    handler: async ({ core, workers, params: { id }, query: { month } }) => ({
      content: await workers.stream<typeof climatePdf>('records/exports/climate-pdf', { asset: roomOf(core, id), month }),
      filename: `climate-${id}-${month}.pdf`,
    }),
  }),
]
