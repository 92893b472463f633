// npm run bench -- [--only cpu,latency,throughput,memory,large] [--scale 0.1]: the speed targets, at a tenth of each size and whole.
import { availableParallelism, cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { cpu, large, latency, memory, throughput } from './measures.js'

const MEASURES = { cpu, latency, throughput, memory, large }

const { values } = parseArgs({ options: { only: { type: 'string' }, scale: { type: 'string', multiple: true, default: ['0.1', '1'] } } })
const names = values.only?.split(',') ?? Object.keys(MEASURES)
if (!names.every((name) => name in MEASURES)) throw new Error(`--only takes ${Object.keys(MEASURES).join(', ')}`)
if (!values.scale.every((scale) => scale === '0.1' || scale === '1')) throw new Error('--scale is 0.1 or 1')

const isMet = ({ value, most = value, least = value }) => value <= most && value >= least
const shown = ({ value, unit }) => `${value.toLocaleString('en', { maximumSignificantDigits: 3 })} ${unit}`.trim()
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`)

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}\n`)
const head = ['Figure', ...values.scale.map((scale) => (scale === '1' ? 'Whole' : 'A tenth')), 'Target']
for (const row of [head, head.map(() => '---')]) printRow(row)
for (const name of names) {
  const results = []
  for (const scale of values.scale) results.push(await MEASURES[name](Number(scale)))
  // The targets are for the whole size.
  results.at(-1).forEach((row, index) => {
    const target = row.most ? `≤ ${row.most}` : row.least && `≥ ${row.least.toLocaleString('en')}`
    const judged = target && values.scale.at(-1) === '1'
    if (judged && !isMet(row)) process.exitCode = 1
    printRow([row.name, ...results.map((rows) => shown(rows[index])), judged ? `${target}: ${isMet(row) ? 'met' : '**missed**'}` : ''])
  })
}
