import { z } from 'zod'
import { Id, Positive, Text, uniqueList } from '../schemas/common.ts'
import { GRADES } from '../schemas/lot.ts'

const MAX_ITEMS = 2000
export const MAX_LOT_SIZE = 35_000

const byId = ({ id }: { id: string }): string => id
const AirTest = z.enum(['basic', 'enhanced'])
const Percent = z.number().min(0).max(100)

/** The number of a ledger entry, which is also the id of the inspection or disposition that it holds. */
export const EntryId = z.int().positive()

/** What a vessel is meant to have. Each entry replaces the one before. */
export const Particulars = z.strictObject({
  type: Id.optional().describe('Left out, the recipe of its moulding or lamination'),
  seams: uniqueList(z.strictObject({ id: Id, wps: Id.optional(), description: Text.optional() }), byId)
    .max(MAX_ITEMS)
    .optional()
    .describe('The welding schedule'),
  air_tanks: uniqueList(z.strictObject({ id: Id, test: AirTest.optional() }), byId)
    .max(MAX_ITEMS)
    .optional(),
})
export type Particulars = z.infer<typeof Particulars>

const outsideTables = 'is beyond Tables 3.1 and 3.2: enter rule_thickness_mm instead'

export const Scantling = z.strictObject({
  grade: z.enum(GRADES),
  panel: z.enum(['bottom', 'side']),
  inner_hull: z.boolean().optional(),
  length_m: Positive.max(24, outsideTables),
  speed_kn: z.number().nonnegative().max(45, outsideTables),
  spacing_m: Positive.max(24).describe('Between stiffeners'),
})
export type Scantling = z.infer<typeof Scantling>

const common = {
  inspector: Text.optional().describe('Who did it, if not the person who enters it'),
  inspected_at: z.iso.datetime({ offset: true }).optional().describe('Left out, the time of entry'),
  note: Text.optional(),
}
const survey = {
  points_mm: z.array(Positive.max(1000)).min(1).max(MAX_ITEMS),
  rule_thickness_mm: Positive.optional(),
  scantling: Scantling.optional().describe('To have the rule thickness computed'),
}
const ofRun = { run: Id.optional().describe('Needed only where the vessel has several that it could be') }
const retest = { retest_of: EntryId.optional().describe('The failed test that this one repeats') }
const passed = z.boolean()

export const InspectionInput = z
  .discriminatedUnion('kind', [
    z.strictObject({ ...common, kind: z.literal('marking'), passed, material_plate: z.boolean().optional() }),
    z.strictObject({
      ...common,
      kind: z.literal('visual'),
      passed,
      pores_structural_pct: Percent.optional(),
      pores_other_pct: Percent.optional(),
    }),
    z.strictObject({ ...common, ...ofRun, kind: z.literal('weld'), seam: Id, method: Text.default('visual'), passed }),
    z.strictObject({ ...common, ...survey, kind: z.literal('thickness'), area: Id }),
    z.strictObject({
      ...common,
      kind: z.literal('air_tank'),
      tank: Id,
      test: AirTest,
      start_kpa: Positive,
      drop_kpa: z.number().nonnegative().describe('In 30 s'),
    }),
    z.strictObject({ ...common, ...survey, ...ofRun, ...retest, kind: z.literal('sectioning') }),
    z.strictObject({ ...common, ...ofRun, ...retest, kind: z.literal('laminate_sample'), sample: Id, passed }),
    z.strictObject({ ...common, kind: z.literal('lot_examination'), passed }),
    z.strictObject({ ...common, kind: z.literal('reinspection'), repair: EntryId, passed }),
  ])
  .refine((input) => !('points_mm' in input) || (input.rule_thickness_mm === undefined) !== (input.scantling === undefined), {
    path: ['rule_thickness_mm'],
    message: 'give either this or scantling',
  })
export type InspectionInput = z.infer<typeof InspectionInput>

const seen = z.string().optional().describe("The record's `digest` as it was read. If its checks have changed since, this is refused")
const covering = {
  reason: Text,
  checks: z.array(z.string()).min(1).max(MAX_ITEMS).optional().describe('Keys from `blockers`. Left out, all that fail or are unknown'),
  seen,
}

export const DispositionInput = z.discriminatedUnion('kind', [
  z.strictObject({ ...covering, kind: z.literal('concession'), approval_reference: Text }),
  z.strictObject({ ...covering, kind: z.literal('repair') }),
  z.strictObject({ kind: z.literal('scrap'), reason: Text, seen }),
])
export type DispositionInput = z.infer<typeof DispositionInput>

export const ReleaseInput = z.strictObject({ note: Text.optional(), seen })
export type ReleaseInput = z.infer<typeof ReleaseInput>

export const ProductionLotInput = z.strictObject({
  id: Id,
  vessels: uniqueList(Id, (id) => id)
    .min(2)
    .max(MAX_LOT_SIZE),
})
export type ProductionLotInput = z.infer<typeof ProductionLotInput>
