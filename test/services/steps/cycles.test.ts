import { expect, test } from 'vitest'
import { Steps } from '../../../rules/schemas/steps.ts'
import { amendRun } from '../../../services/floor/amend.ts'
import { eventId } from '../../../services/floor/event-log.ts'
import { getJob } from '../../../services/floor/jobs.ts'
import { startJob } from '../../../services/floor/start-job.ts'
import { assignRun } from '../../../services/steps/assign.ts'
import { JOB, MAP, openPlant, PLC } from './plant.ts'

const REST = [
  [600, 30],
  [780, 40],
  [1500, 0],
]
const { asset: _, ...ASSIGNMENT } = { ...JOB, powder_kg: 28, reason: 'The job card' }

function ready(job = {}) {
  const plant = openPlant()
  plant.queue({ powder_kg: 28, ...job })
  plant.send(-500, 0)
  return plant
}

test('a cycle takes the next job, is timed by the tag, and conforms', async () => {
  const { floor, queue, cycle, runs } = ready()
  queue({ vessel: 'H-2' })
  await cycle([
    [0, '20'],
    [100, 21],
    [600, '30.0'],
    [780, 40],
    [1500, 50],
    [1600, 0],
  ])
  expect(runs()).toMatchObject([
    { id: 'oven-a-260511-1', vessel: 'H-1', mould: 'MLD-2', ended_at: '2026-05-11T00:25:00.000Z', verdict: 'conforming' },
  ])
  expect([1, 2].map((id) => getJob(floor.core, id).state)).toEqual(['started', 'queued'])
  expect(floor.alarms('plc.no_go')).toEqual([])
})

test('repeated, retained and out-of-order values change nothing, over a restart too', async () => {
  const { floor, send, steps, cycle, runs } = ready()
  steps([0, 10], [0, 20], [600, 30])
  floor.restart()
  expect([...steps([0, 10], [0, 20], [600, 30], [600, 20], [599, 0], [650, 30], [640, 99]), ...send(700, 0, { retained: true })]).toEqual(
    [],
  )
  await cycle(REST.slice(1))
  expect(steps([0, 20], ...REST)).toEqual([])
  expect(runs()).toMatchObject([{ verdict: 'conforming' }])
})

test('a failed commit loses neither the step nor the job', async () => {
  const { floor, send, cycle, runs } = ready()
  const failing = () => {
    send(0, 20)
    throw new Error('The disk is full')
  }
  expect(() => floor.core.db.transaction(failing)).toThrow('The disk is full')
  expect(runs()).toEqual([])
  await cycle()
  expect(runs()).toMatchObject([{ vessel: 'H-1', verdict: 'conforming' }])
})

test('a backlog of cycles in one commit takes only the jobs that were queued by then', () => {
  const { floor, tag, reach, queue, runs } = ready()
  queue({ vessel: 'H-2' })
  reach(400)
  queue({ vessel: 'H-3' })
  const tags = [0, 100, 200].flatMap((from) => [20, 30, 40, 0].map((value, s) => tag(from + s, value)))
  floor.core.steps.take(tags.reverse(), 'plc')
  expect(runs().map(({ vessel, phases }) => [vessel, phases.length])).toEqual([
    ['H-1', 3],
    ['H-2', 3],
    [null, 3],
  ])
  expect(floor.alarms('plc.no_go')).toEqual([])
})

test('a no-go job is started, recorded as such, and alarmed until the cycle ends', () => {
  const { floor, send, runs } = ready({ lots: ['PWD-UNKNOWN'] })
  send(0, 20)
  floor.wait(30)
  expect(getJob(floor.core, 1).started.override.against.map(({ rule }) => rule)).toContain('lot.certificate')
  expect(floor.alarms('plc.no_go')).toMatchObject([
    { state: 'active_unacked', run: runs()[0].id, message: expect.stringContaining('PWD-UNKNOWN') },
  ])
  send(60, 99)
  expect(floor.alarms('plc.no_go')).toMatchObject([{ state: 'cleared_unacked' }])
  expect(runs()).toMatchObject([{ verdict: 'aborted' }])
})

test('a run that was started from the form is joined', async () => {
  const { floor, queue, cycle, runs } = ready()
  queue({ vessel: 'H-2' })
  startJob(floor.core, 1, { override_reason: 'The controller is silent while idle' }, 'supervisor')
  await cycle([[-100, 10], [0, 20], ...REST])
  expect(runs()).toMatchObject([{ vessel: 'H-1', verdict: 'conforming' }])
})

test('a cycle first heard in its middle takes no job, and does not conform even once assigned', async () => {
  const { floor, queue, cycle, runs, finding } = openPlant()
  queue({ vessel: 'H-2' })
  await cycle()
  assignRun(floor.core, floor.core.runs.read(runs()[0].id), ASSIGNMENT, 'qa')
  expect(runs()).toMatchObject([{ vessel: 'H-1', verdict: 'incomplete' }])
  expect(finding('run.sequence').message).toContain('first heard at sintering')
  expect(getJob(floor.core, 1).state).toBe('queued')
})

test.each([
  [
    'a skipped step',
    [
      [0, 20],
      [780, 40],
      [1500, 0],
    ],
    [['H-1', 'incomplete']],
  ],
  ['an unmapped value in the cycle', [[0, 20], [100, 77], [110, 20], ...REST], [['H-1', 'incomplete']]],
  ['an unmapped value just before it', [[-50, 77], [0, 20], ...REST], [['H-1', 'incomplete']]],
  ['an unmapped value between idles', [[-90, 77], [-50, 0], [0, 20], ...REST], [['H-1', 'conforming']]],
  [
    'charging straight after cooling',
    [
      [0, 20],
      [600, 30],
      [780, 40],
      [1500, 10],
    ],
    [
      ['H-1', 'incomplete'],
      ['H-2', 'in_progress'],
    ],
  ],
  [
    'heating again',
    [
      [0, 20],
      [600, 30],
      [780, 40],
      [1500, 20],
    ],
    [
      ['H-1', 'incomplete'],
      [null, 'in_progress'],
    ],
  ],
  [
    'a start at cooling',
    [
      [780, 40],
      [1500, 0],
    ],
    [[null, 'incomplete']],
  ],
  [
    'charging that is given up',
    [
      [-90, 10],
      [-50, 0],
    ],
    [['H-1', 'aborted']],
  ],
])('%s', async (_name, changes, expected) => {
  const { queue, cycle, runs } = ready()
  queue({ vessel: 'H-2' })
  await cycle(changes)
  expect(runs().map(({ vessel, verdict }) => [vessel, verdict])).toEqual(expected)
})

test('an unmapped value alarms while it lasts, and QA can lift the doubt', async () => {
  const { floor, steps, cycle, runs } = ready()
  steps([0, 20], [100, `fault\u0000${'x'.repeat(5000)}`])
  expect(floor.alarms('plc.unmapped')).toMatchObject([{ state: 'active_unacked' }])
  await cycle([[110, 20], ...REST])
  expect(floor.alarms('plc.unmapped')).toMatchObject([{ state: 'cleared_unacked' }])
  const { id, events } = floor.core.runs.read(runs()[0].id)
  amendRun(floor.core, id, { action: 'void', events: events.filter(({ doubt }) => doubt).map(eventId), reason: 'A door switch' }, 'qa')
  expect(runs()).toMatchObject([{ verdict: 'conforming' }])
})

test('a binding that was retired starts afresh', () => {
  const { floor, send } = ready()
  send(-100, 77)
  for (const retired of [true, false]) floor.core.apply({ bindings: [{ ...PLC, retired }] }, 'qa')
  expect(floor.alarms('plc.unmapped')).toMatchObject([{ state: 'cleared_unacked' }])
  expect(send(0, 20)).toMatchObject([{ type: 'run.started', doubt: expect.stringContaining('first heard') }])
})

test('a seam runs from `running` to idle', () => {
  const { queue, steps, runs } = openPlant([{ ...PLC, asset: 'weld-bench', steps: { path: 'step', map: { off: 'idle', on: 'running' } } }])
  queue({ asset: 'weld-bench', recipe: 'wps-butt-10', lots: ['PLT-26-02'], mould: undefined, welder: 'WLD-3', seam: 'S-1' })
  expect(steps([-5, 'OFF'], [0, 'On'], [60, 'OFF']).map(({ type }) => type)).toEqual(['run.started', 'run.ended'])
  expect(runs()).toMatchObject([{ process: 'welding', welder: 'WLD-3', seam: 'S-1', phases: [] }])
})

test('a cycle with no job is unassigned until QA assigns it, and is then judged again', async () => {
  const { floor, send, queue, cycle, runs } = openPlant()
  const unassigned = () => floor.core.runs.list({ unassigned: true, limit: 9 }).items
  const assign = (fields) => assignRun(floor.core, floor.core.runs.read(runs()[0].id), { ...ASSIGNMENT, ...fields }, 'qa')
  send(-5, 0)
  await cycle()
  queue()
  expect(unassigned()).toMatchObject([{ vessel: null, verdict: 'incomplete', revision: 1 }])
  expect(() => assign({ recipe: 'launch-7' })).toThrow('recipe for rotomoulding')
  expect(() => assign({ lots: ['PWD-X'] })).toThrow('PWD-X is not a registered lot')
  assign({})
  expect(runs()).toMatchObject([{ vessel: 'H-1', verdict: 'conforming', revision: 2, amendments: [{ by: 'qa' }, { by: 'qa' }] }])
  expect(unassigned()).toEqual([])
  expect(getJob(floor.core, 1).started.run).toBe(runs()[0].id)
  expect(() => assign({ vessel: 'H-9' })).toThrow('already belongs to H-1')
})

test.each([
  [{ ...MAP, '20.0': 'cooling' }, 'same value'],
  [{ ...MAP, 60: 'Idle' }, 'lower case'],
  [{ 20: 'sintering' }, 'idle or ended'],
  [{ 0: 'idle', 10: 'charging' }, 'a phase'],
])('a map that cannot work is refused: %#', (map, cause) => {
  expect(Steps.safeParse({ map }).error.message).toContain(cause)
})
