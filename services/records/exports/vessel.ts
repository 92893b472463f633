import type { Finding } from '../../../rules/finding.ts'
import { Lot } from '../../../rules/schemas/lot.ts'
import type { Disposition, Inspection, VesselRun } from '../../../rules/vessel/facts.ts'
import type { VesselRecord } from '../../vessels/record.ts'
import { RUN_COLUMNS, VESSEL_COLUMNS } from './lists.ts'
import { type Columns, type Contents, fields, tableOf } from './table.ts'

const SUMMARY: Columns<VesselRecord> = {
  ...VESSEL_COLUMNS,
  released_by: ({ release }) => release?.by,
  release_note: ({ release }) => release?.note,
  production_lot: ({ production_lot }) => production_lot?.id,
  digest: ({ digest }) => digest,
}

const RUNS: Columns<VesselRun> = { ...RUN_COLUMNS, evidence_digest: ({ evidence }) => evidence?.digest }

type RunFinding = Finding & { run: string }
const FINDINGS: Columns<RunFinding> = {
  ...fields<RunFinding>('run', 'rule', 'title', 'status', 'clause', 'limit', 'message'),
  worst_value: ({ worst }) => worst?.value,
  worst_limit: ({ worst }) => worst?.limit,
  unit: ({ worst }) => worst?.unit,
  sensor: ({ worst }) => worst?.sensor,
  worst: { time: ({ worst }) => worst?.at },
  excursions: ({ excursions }) => excursions.length,
  gaps: ({ gaps }) => gaps.length,
  approval_reference: ({ approval_reference }) => approval_reference,
}

type Check = VesselRecord['checks'][number]
const CHECKS: Columns<Check> = {
  ...fields<Check>('key', 'rule', 'status', 'message', 'run', 'inspection'),
  disposition: ({ disposition }) => disposition?.id,
}

const CERTIFIED = Lot.omit({ id: true, storage: true, sample: true, used_up: true }).keyof().options
const LOTS: Columns<Partial<Lot>> = {
  lot: ({ id }) => id,
  registered: ({ material }) => material !== undefined,
  sample: ({ sample }) => sample?.id,
  sample_location: ({ sample }) => sample?.location,
  ...fields<Partial<Lot>>(...CERTIFIED),
}

/** Each kind of inspection has fields of its own, so the columns are those that the vessel's inspections use. */
function inspectionColumns(inspections: Inspection[]): Columns<Inspection> {
  const particularsOf = ({ id: _id, kind: _kind, by: _by, at: _at, inspected_at: _when, withdrawn: _withdrawn, ...rest }: Inspection) =>
    new Map(
      Object.entries(rest).flatMap(([name, value]): [string, string | number | boolean][] => {
        if (name === 'points_mm') return []
        if (typeof value !== 'object') return [[name, value]]
        return Object.entries<string | number>(value).map(([part, inner]) => [`${name}_${part}`, inner])
      }),
    )
  const names = new Set(inspections.flatMap((inspection) => [...particularsOf(inspection).keys()]))
  return {
    inspection: ({ id }) => id,
    kind: ({ kind }) => kind,
    inspected: { time: ({ inspected_at, at }) => inspected_at ?? at },
    entered_by: ({ by }) => by,
    entered: { time: ({ at }) => at },
    withdrawn_by: ({ withdrawn }) => withdrawn?.by,
    withdrawn_reason: ({ withdrawn }) => withdrawn?.reason,
    ...Object.fromEntries([...names].map((name) => [name, (inspection: Inspection) => particularsOf(inspection).get(name)])),
  }
}

const pointsOf = (survey: Inspection) =>
  ('points_mm' in survey ? survey.points_mm : []).map((thickness_mm, index) => ({
    inspection: survey.id,
    point: index + 1,
    thickness_mm,
    withdrawn: survey.withdrawn !== undefined,
  }))
const POINTS = fields<ReturnType<typeof pointsOf>[number]>('inspection', 'point', 'thickness_mm', 'withdrawn')

const DISPOSITIONS: Columns<Disposition> = {
  disposition: ({ id }) => id,
  ...fields<Disposition>('kind', 'reason', 'approval_reference'),
  covers: ({ covers }) => covers.map(({ key }) => key),
  entered_by: ({ by }) => by,
  entered: { time: ({ at }) => at },
}

export function vesselContents(record: VesselRecord, timezone: string): Contents {
  const { runs, inspections } = record
  const table = <Item>(name: string, columns: Columns<Item>, items: Item[]) => tableOf(name, timezone, columns, [items])
  const findings = runs.flatMap(({ id, findings }) => findings.map((finding) => ({ ...finding, run: id })))
  return {
    about: { vessel: record.id },
    nested: { record },
    tables: [
      table('summary', SUMMARY, [record]),
      table('runs', RUNS, runs),
      table('findings', FINDINGS, findings),
      table('checks', CHECKS, record.checks),
      table('lots', LOTS, record.lots),
      table('inspections', inspectionColumns(inspections), inspections),
      table('thickness', POINTS, inspections.flatMap(pointsOf)),
      table('dispositions', DISPOSITIONS, record.dispositions),
    ],
  }
}
