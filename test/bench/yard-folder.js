// A data folder of simulated vessels, put through the real core and kept in the system's temp folder for the next benchmark.
import { createHash } from 'node:crypto'
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { pino } from 'pino'
import { valueAt } from '../../dist/rules/curve.js'
import { round } from '../../dist/rules/numbers.js'
import { openCore } from '../../dist/services/core.js'
import { PACKAGE_ROOT } from '../../dist/services/package.js'
import { seeded } from '../../dist/simulators/random.js'

export const MAX_READINGS = 50_000_000
export const VESSELS_A_LOT = 50
/** A second powder, which goes into every vessel. */
export const COMMON_LOT = 'PWD-COMMON'
export const RECIPE = 'bench-dinghy'
export const OVENS = ['oven-1', 'oven-2', 'oven-3', 'oven-4']

export const vesselId = (index) => `HULL-${String(index + 1).padStart(5, '0')}`
export const lotOf = (index) => `PWD-${Math.floor(index / VESSELS_A_LOT) + 1}`
export const mouldOf = (index) => `MLD-${(index % OVENS.length) + 1}`

const FIRST_START = Date.parse('2025-01-06T00:00:00Z')
const BETWEEN_RUNS_MS = 2 * 3_600_000
const READINGS_A_COMMIT = 50_000
const SERIES = 5
/** One reading of each series every 20 s or so, well inside the longest gap that the rules allow. */
const LEAST_STEPS = 75

const PHASES = [
  { name: 'sintering', duration_s: 600, from_c: 40, to_c: 220 },
  { name: 'after_sintering', duration_s: 180, from_c: 220, to_c: 220 },
  { name: 'cooling', duration_s: 720, from_c: 220, to_c: 76 },
].map(({ name, duration_s, from_c, to_c }) => {
  const curve = [from_c, to_c].map((value, end) => [end * duration_s, value])
  return { name, duration_s, major_rpm: 6, minor_rpm: 1.5, temperatures: ['keel', 'deck'].map((sensor) => ({ sensor, curve })) }
})

function yardOf(vessels) {
  const lots = [COMMON_LOT, ...new Set(Array.from({ length: vessels }, (_, index) => lotOf(index)))]
  const approval = { reference: 'SIM-1', date: '2024-12-02' }
  return {
    timezone: 'UTC',
    assets: OVENS.map((id) => ({ id, kind: 'moulder' })),
    recipes: [{ id: RECIPE, process: 'rotomoulding', approval, powder_kg: 28, phases: PHASES, peak_air_c: [190, 210] }],
    lots: lots.map((id) => ({
      id,
      material: 'pe_powder',
      grade: 'MDPE',
      supplier: 'Simulated Powders',
      certificate: `COA-${id}`,
      received: '2024-12-02',
      density_g_cm3: 0.936,
      melt_index_g_10min: 2.6,
      stated_melt_index_g_10min: 2.4,
      recycled: false,
      sample: { id: `RS-${id}`, location: 'QA cupboard' },
    })),
  }
}

/** About one run in twenty has a light charge, a long cooling or a hot spot. */
function mouldingOf(index, steps) {
  const { jitter, uniform } = seeded('bench', index)
  const [asset, run] = [OVENS[index % OVENS.length], `RUN-${index + 1}`]
  const start = FIRST_START + Math.floor(index / OVENS.length) * BETWEEN_RUNS_MS
  const [light_kg, late_s, hot_c] = [uniform() < 0.025 ? 0.5 : 0, uniform() < 0.015 ? 90 : 0, uniform() < 0.01 ? 7 : 0]
  let end = start
  const spans = PHASES.map((phase) => {
    const from = end
    end += 1000 * Math.round(phase.duration_s + jitter(20) + (phase.name === 'cooling' ? late_s : 0))
    return { ...phase, from }
  })
  const events = [
    { ts: start, type: 'run.started', vessel: vesselId(index), recipe: RECIPE, lots: [lotOf(index), COMMON_LOT], mould: mouldOf(index) },
    { ts: start, type: 'powder.weighed', powder_kg: round(28 + jitter(0.15) - light_kg, 2) },
    ...spans.map(({ from, name }) => ({ ts: from, type: 'phase.started', phase: name })),
    { ts: end, type: 'run.ended' },
  ].map((event) => ({ ...event, run, asset }))

  const readings = []
  const air_c = jitter(4) - 20
  for (let step = 0; step < steps; step++) {
    const ts = start + Math.floor((step * (end - start)) / steps)
    const { from, temperatures } = spans.findLast((span) => span.from <= ts)
    const approved_c = valueAt(temperatures[0].curve, (ts - from) / 1000)
    const add = (sensor, quantity, value) => readings.push({ asset, sensor, quantity, ts, value: round(value, 2) })
    add('keel', 'mould_temp_c', approved_c + jitter(2) + hot_c)
    add('deck', 'mould_temp_c', approved_c + jitter(2))
    add('air', 'internal_air_temp_c', approved_c + air_c + jitter(0.5))
    add('drive', 'major_rpm', 6 + jitter(0.05))
    add('drive', 'minor_rpm', 1.5 + jitter(0.02))
  }
  return { events, readings, faults: [], rejects: [], tags: [], offline: [], replies: [] }
}

function fill(core, vessels, steps) {
  core.apply(yardOf(vessels), 'bench')
  const together = Math.ceil(READINGS_A_COMMIT / (steps * SERIES))
  for (let first = 0; first < vessels; first += together) {
    core.db.transaction(() => {
      for (let index = first; index < Math.min(vessels, first + together); index++) {
        core.intake.commit([{ decoded: mouldingOf(index, steps), actor: 'bench', received_at: Date.now() }])
        core.vessels.get(vesselId(index))
      }
    })
    if (process.stderr.isTTY) process.stderr.write(`${first} of ${vessels}\r`)
  }
  // The reviews that the service would do in the background, so that none is left to run under a measurement.
  core.db.transaction(() => {
    for (let id = core.runs.index.nextStale(); id; id = core.runs.index.nextStale()) core.runs.summary(id)
    for (let id = core.vessels.index.nextStale(); id; id = core.vessels.index.nextStale()) core.vessels.get(id)
  })
}

/** Changes with this file and with the code that writes the folder, so that an outdated folder is never used. */
function fingerprint() {
  const hash = createHash('sha256').update(readFileSync(fileURLToPath(import.meta.url)))
  for (const part of ['rules', 'services/store', 'services/monitor', 'services/vessels']) {
    const folder = join(PACKAGE_ROOT, 'dist', part)
    const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.js'))
    for (const name of files.sort()) hash.update(readFileSync(join(folder, name)))
  }
  return hash.digest('hex').slice(0, 12)
}

/** A folder with one moulding for each vessel and at least `readings` readings. It is shared: work on a copy. */
export function yardFolder({ vessels = 10_000, readings = 0 } = {}) {
  if (!Number.isInteger(vessels) || vessels < 1) throw new Error('vessels must be a whole number, 1 or more')
  if (!(readings >= 0 && readings <= MAX_READINGS)) throw new Error(`readings must be from 0 to ${MAX_READINGS}`)
  const steps = Math.max(LEAST_STEPS, Math.ceil(readings / vessels / SERIES))
  if (steps > 100_000) throw new Error('That is more than 500,000 readings in one run: ask for more vessels')
  const folder = join(tmpdir(), `hullwatch-bench-${vessels}-${steps}-${fingerprint()}`)
  const made = { folder, vessels, readings: vessels * steps * SERIES }
  if (existsSync(folder)) return made

  const data = mkdtempSync(`${folder}-unfinished-`)
  try {
    const core = openCore({ data, site: 'main', log: pino({ level: 'error' }) })
    try {
      fill(core, vessels, steps)
    } finally {
      core.close()
    }
    renameSync(data, folder)
  } finally {
    rmSync(data, { recursive: true, force: true })
  }
  return made
}
