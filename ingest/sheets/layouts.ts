import { GRADES } from '../../rules/schemas/lot.ts'
import { choice, day, evidence, type Field, figure, id, NO, text, YES } from './fields.ts'

export const SHEET_KINDS = ['lots', 'welders', 'thickness'] as const
export type SheetKind = (typeof SHEET_KINDS)[number]

const MELT = { 'g/10 min': 1, 'dg/min': 1 }
const PERCENT = { '%': 1 }
const SHORE = { 'Shore D': 1 }

const LOTS = [
  id('id', 'Lot number|lot|lot id|lot code'),
  choice('material', 'Material|material type|material kind', [
    ['pe_powder', 'PE powder|powder|polyethylene powder'],
    ['pe_sheet', 'PE sheet|sheet|plate|PE plate|polyethylene sheet'],
    ['pe_rod', 'PE rod|rod|welding rod|welding wire|polyethylene rod'],
    ['pe_pipe', 'PE pipe|pipe|polyethylene pipe'],
    ['resin', 'Resin|polyester resin|vinyl ester resin|epoxy resin'],
    ['gelcoat', 'Gelcoat'],
    ['catalyst', 'Catalyst|hardener|MEKP|peroxide'],
    ['glass', 'Glass|glass fibre|glass fiber|fibreglass|fiberglass'],
    ['core', 'Core|core material|foam core'],
    ['other', 'Other'],
  ]),
  choice(
    'grade',
    'Grade|PE grade',
    GRADES.map((grade) => [grade, `${grade}|PE-${grade.slice(0, 2)}`]),
  ),
  evidence(text('supplier', 'Maker|manufacturer|vendor|producer|supplier name')),
  evidence(
    text(
      'certificate',
      'Certificate or approval|certificate no|cert|cert no|CoA|CoA no|certificate of analysis|approval|approval reference',
    ),
  ),
  evidence(text('type', 'Type|product|product name')),
  evidence(text('batch', 'Batch|batch no')),
  evidence(text('control_test', 'Control test')),
  day('manufactured', 'Manufactured|made|manufacture date|manufacturing date|date of manufacture|production date|mfg date'),
  day('received', 'Received|delivered|delivery date|date of delivery'),
  day('expires', 'Expires|expiry|expiration|use by|best before'),
  day('used_up', 'Used up'),
  id('store', 'Store|storage|stored in'),
  choice('recycled', 'Recycled or reground|reground|regrind', [
    [true, `${YES}|recycled|reground`],
    [false, `${NO}|virgin`],
  ]),
  evidence(id('sample.id', 'Sample id|sample|sample no|retained sample')),
  evidence(text('sample.location', 'Sample location|sample kept at|first kept at')),
  figure('density_g_cm3', 'Density (g/cm³)|density', { 'g/cm³': 1, 'g/cc': 1, 'g/ml': 1, 'kg/m³': 0.001 }),
  figure('melt_index_g_10min', 'Melt index (g/10 min)|melt index|melt flow index|melt flow rate|melt flow|MFI|MFR', MELT),
  figure(
    'stated_melt_index_g_10min',
    'Stated melt index (g/10 min)|stated melt index|nominal melt index|stated MFI|nominal MFI|stated MFR',
    MELT,
  ),
  figure('pigment_pct', 'Pigment (%)|pigment|pigment content', PERCENT),
  figure('tensile_yield_n_mm2', 'Tensile yield (N/mm²)|tensile yield|yield strength|yield stress|tensile yield strength', {
    'N/mm²': 1,
    MPa: 1,
  }),
  figure('hardness_shore_d', 'Hardness (Shore D)|hardness|Shore D|Shore D hardness', SHORE),
  figure('stated_hardness_shore_d', 'Stated hardness (Shore D)|stated hardness|nominal hardness', SHORE),
  figure('drop_impact_j_mm', 'Drop impact (J/mm)|drop impact', { 'J/mm': 1 }),
  figure('water_absorption_pct', 'Water absorption (%)|water absorption', PERCENT),
]

const WELDERS = [
  id('id', 'Welder id|welder|welder no|stamp|stamp no|badge|employee no'),
  text('name', 'Name|welder name|full name'),
  choice('method', 'Method|welding method|process|welding process', [
    ['extrusion', 'Extrusion|extrusion welding|hot gas extrusion|extruder'],
    ['hot_gas', 'Hot gas|hot gas welding|hot air'],
    ['butt_fusion', 'Butt fusion|butt fusion welding|butt welding|butt|heated tool'],
  ]),
  evidence(text('standard', 'Standard|norm|qualified to')),
  evidence(text('certificate', 'Certificate|certificate no|cert|cert no')),
  day('valid_from', 'Valid from|from|issued|issue date|date of issue|qualified'),
  day('valid_until', 'Valid until|until|valid to|valid through|expires|expiry|expiration'),
]

/** The thicknesses themselves are whatever other columns hold figures. */
const THICKNESS = [
  id('area', 'Area|panel|zone|region|hull area'),
  figure('rule_thickness_mm', 'Rule thickness (mm)|rule thickness|required thickness|rule|required', { mm: 1 }),
  text('inspector', 'Inspector|surveyor|measured by|inspected by'),
  day('inspected_on', 'Date|inspected|measured on|survey date|inspection date'),
  text('note', 'Note|notes|remark|remarks|comment|comments'),
  id('vessel', 'Vessel|vessel no|vessel id|hull|hull no'),
]

/** The first field of each says what a row is about. */
export const LAYOUTS: Record<SheetKind, Field[]> = { lots: LOTS, welders: WELDERS, thickness: THICKNESS }
