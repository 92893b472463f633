import { queueJob } from '../../../services/floor/jobs.ts'
import { openFloor } from '../../support/floor.ts'
import { moulding, START, YARD } from '../../support/yard.ts'

export const MAP = {
  0: 'idle',
  10: 'charging',
  20: 'sintering',
  21: 'sintering',
  30: 'after_sintering',
  40: 'cooling',
  50: 'ended',
  99: 'aborted',
}
export const PLC = { id: 'plc', format: 'json', topic: 'plant/oven-a', asset: 'oven-a', time_path: 't', steps: { path: 'step', map: MAP } }
export const SCALE = { id: 'scale', format: 'number', topic: 'plant/scale', asset: 'oven-a', weighing: { resolution_kg: 0.05 } }
export const JOB = { asset: 'oven-a', vessel: 'H-1', recipe: 'dinghy-28', lots: ['PWD-26-05'], mould: 'MLD-2' }

/** The real core with a PLC and a scale. Times are seconds from the start of sintering, which is ten minutes away. */
export function openPlant(bindings: object[] = [PLC, SCALE]) {
  const floor = openFloor({ now: START - 600_000, yard: { ...YARD, bindings } })
  const reach = (s) => floor.wait(Math.max(0, (START - Date.now()) / 1000 + s))
  const tag = (s, value, more = {}) => ({ binding: 'plc', kind: 'step', ts: START + s * 1000, value, retained: false, ...more })
  function send(s, value, more = {}) {
    reach(s)
    return floor.core.steps.take([tag(s, value, more)], 'plc')
  }
  const runs = () => floor.core.runs.list({ limit: 100 }).items.reverse()
  const steps = (...changes) => changes.flatMap(([s, value]) => send(s, value))
  return {
    floor,
    tag,
    send,
    reach,
    runs,
    steps,
    queue: (job = {}) => queueJob(floor.core, { ...JOB, ...job }, 'supervisor'),
    /** One value a second. */
    scale: (from_s, values) => values.flatMap((kg, index) => send(from_s + index, kg, { binding: 'scale', kind: 'weight' })),
    /** Sends the steps, and the readings of a good cycle. */
    async cycle(
      changes = [
        [0, 20],
        [600, 30],
        [780, 40],
        [1500, 0],
      ],
    ) {
      steps(...changes)
      await floor.send(moulding().batches()[0])
    },
    finding: (rule, run = runs()[0]) => floor.core.runs.get(run.id).findings.find((finding) => finding.rule === rule),
    weighings: (run = runs()[0]) => floor.core.runs.read(run.id).events.flatMap((event) => event.powder_kg ?? []),
  }
}

export const load = (kg) => [0, kg / 2, kg, kg, kg, kg, kg, kg / 3, 0]
