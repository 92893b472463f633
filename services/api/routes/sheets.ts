import { z } from 'zod'
import type { Sheet } from '../../../ingest/sheets/index.ts'
import { SHEET_KINDS, type SheetKind } from '../../../ingest/sheets/layouts.ts'
import { DATE_ORDERS } from '../../../ingest/tables/dates.ts'
import { Id } from '../../../rules/schemas/common.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { importLots } from '../../sheets/lots.ts'
import { type Item, SheetReport, transact } from '../../sheets/report.ts'
import { importSurveys } from '../../sheets/surveys.ts'
import type read from '../../sheets/task.ts'
import { templateOf } from '../../sheets/template.ts'
import { importWelders } from '../../sheets/welders.ts'
import type { Context } from '../context.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'

const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'

const Options = z.strictObject({
  dry_run: z.stringbool().default(false).describe('Check and report, but save nothing'),
  date_order: z.enum(DATE_ORDERS).optional(),
  encoding: z.string().optional().describe('For text that is not Unicode, such as windows-1250'),
  sheet: z.string().optional().describe("The name of a workbook's sheet"),
})

const SurveyOptions = Options.extend({
  area: Id.optional().describe('For a sheet that names none'),
  rule_thickness_mm: z.coerce.number().positive().optional().describe('For a sheet that gives none'),
  yes: z.string().optional().describe('The questions answered with yes, with commas between: `column 1` for the path `answer.column 1`'),
  no: z.string().optional().describe('Those answered with no'),
})

type Call = Pick<Context, 'core' | 'workers'> & { upload: Buffer; query: z.infer<typeof SurveyOptions> }

async function importSheet(kind: SheetKind, { core, workers, upload, query }: Call, save: (sheet: Sheet) => Item[]): Promise<SheetReport> {
  const { dry_run, yes = '', no = '', date_order, encoding, sheet: name } = query
  const answers = Object.fromEntries([...yes.split(',').map((key) => [key, true]), ...no.split(',').map((key) => [key, false])])
  const options = { date_order, encoding, sheet: name, answers }
  const sheet = await workers.answer<typeof read>('sheets/task', { bytes: upload, kind, options })
  const { ignored_columns, notes, sheets } = sheet
  return { dry_run, items: transact(core, dry_run, () => save(sheet)), ignored_columns, notes, sheets, encoding: sheet.encoding }
}

const upload = { method: 'post' as const, roles: QUALITY, accepts: ['text/csv', XLSX], response: SheetReport }

export const sheetRoutes: Route[] = [
  defineRoute({
    ...upload,
    path: '/api/v1/lots/imports',
    summary: 'Register or correct lots from a spreadsheet, all or nothing',
    query: Options,
    handler: (call) => importSheet('lots', call, (sheet) => importLots(call.core, sheet, call.user.name)),
  }),
  defineRoute({
    ...upload,
    path: '/api/v1/welders/imports',
    summary: 'Register welders and their qualifications from a spreadsheet, all or nothing',
    query: Options,
    handler: (call) => importSheet('welders', call, (sheet) => importWelders(call.core, sheet, call.user.name)),
  }),
  defineRoute({
    ...upload,
    path: '/api/v1/vessels/:id/thickness-imports',
    summary: "Enter a vessel's thickness surveys from a spreadsheet, all or nothing",
    params: ById,
    query: SurveyOptions,
    handler(call) {
      const { core, params, query, user } = call
      const vessel = () => found(core.vessels.get(params.id), 'vessel', params.id)
      vessel()
      // Its record is read again, since it may change while the file is parsed.
      return importSheet('thickness', call, (sheet) => importSurveys(core, sheet, user.name, { ...query, vessel: vessel() }))
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/sheet-templates/:kind',
    summary: 'An empty workbook with the headings that an import takes',
    roles: STAFF,
    params: z.object({ kind: z.enum(SHEET_KINDS) }),
    produces: XLSX,
    handler: async ({ params: { kind } }) => ({ content: await templateOf(kind), filename: `${kind}.xlsx` }),
  }),
]
