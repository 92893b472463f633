import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/run.js'
import { serveCommand } from '../../services/cli/serve.ts'

const read = (file) => readFileSync(join(ROOT, 'deploy', file), 'utf8')
const unit = parseEnv(read('hullwatch.service').replace(/^\[.*\]$/gm, ''))

it('names only settings that serve reads', () => {
  const known = serveCommand.options.map(({ envVar }) => envVar)
  const named = [...Object.keys(parseEnv(read('hullwatch.env'))), ...unit.Environment.match(/HULLWATCH_\w+/g)]
  expect(known).toEqual(expect.arrayContaining(named))
})

it('keeps the data in the one folder that the unit may write to', () => {
  expect(unit.Environment.split(' ')).toContain(`HULLWATCH_DATA=/var/lib/${unit.StateDirectory}`)
})
