// npm run bench:warnings [seed]: how early and how falsely the warnings come, on simulated drifts and whole simulated cycles.
import { SCENES, scoreWarnings } from '../../dist/simulators/drifts.js'
import { DRIFTS, scoreCycles } from '../../dist/simulators/moulding/warnings.js'

const seed = process.argv[2] ?? 'report'
console.table({
  ...Object.fromEntries(Object.entries(SCENES).map(([name, scene]) => [name, scoreWarnings(scene, seed, 1000)])),
  'whole cycles': scoreCycles(seed, 600),
})
console.table(Object.fromEntries([...DRIFTS, 'burner-out'].map((fault) => [fault, scoreCycles(seed, 60, [fault])])), [
  'excursions',
  'warned_in_time',
  'median_lead_s',
])
