// npm run soak: the kill test of the ordinary suite, at length.
import { parseArgs } from 'node:util'
import { findProgram } from './programs.js'
import { main, run, Stop } from './run.js'

await main(async () => {
  const { values } = parseArgs({ options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } } })
  const kills = Number(values.kills)
  if (!Number.isInteger(kills) || kills < 2 || kills > 2000) throw new Stop('--kills must be a whole number from 2 to 2000')
  if (!findProgram('mosquitto') || !findProgram('influxd')) throw new Stop('The soak needs mosquitto and influxd on PATH')
  Object.assign(process.env, { SOAK_KILLS: values.kills, SOAK_SEED: values.seed })
  const args = ['run', '--reporter=verbose', '--disableConsoleIntercept', 'test/faults/kill-under-load.test.ts']
  process.exitCode = (await run(process.execPath, ['node_modules/vitest/vitest.mjs', ...args])) ? 0 : 1
})
