// npm run bench:warnings [seed]: how early and how falsely the warnings come, on simulated drifts.
import { SCENES, scoreWarnings } from '../../dist/simulators/drifts.js'

const seed = process.argv[2] ?? 'report'
console.table(Object.fromEntries(Object.entries(SCENES).map(([name, scene]) => [name, scoreWarnings(scene, seed, 1000)])))
