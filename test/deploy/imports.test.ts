// Each folder's import limits, proved by running the linter's real configuration over files that break and keep them.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { ROOT } from '../../scripts/run.js'
import { tempFolder } from '../support/processes.ts'

const value = (source) => `import { a } from '${source}'\n\nexport const b = a\n`
const type = (source) => `import type { A } from '${source}'\n\nexport type B = A[]\n`
const RESTRICTED = 'lint/style/noRestrictedImports'
const refused = (folder, ...sources) => sources.map((source) => [folder, value(source), [RESTRICTED]])
const allowed = (folder, ...sources) => sources.map((source) => [folder, value(source), []])

const CASES = [
  ...refused('rules', 'node:fs', 'node:fs/promises', 'luxon', '@mantine/core', '../ingest/a.ts', '../services/a.ts', '../simulators/a.ts'),
  ...refused('rules/moulding', '../../services/store/a.ts', '../../dashboard/a.ts'),
  ...allowed('rules/moulding', 'zod', './a.ts', '../schemas/a.ts', '../../rules/a.ts'),
  ...refused('ingest', '../services/a.ts', '../simulators/a.ts', '../dashboard/a.ts', '../test/support/a.ts'),
  ...allowed('ingest', '../rules/a.ts', 'mqtt', 'node:net'),
  ...refused('simulators', '../services/a.ts', '../ingest/a.ts', '../dashboard/a.ts'),
  ...allowed('simulators', '../rules/schemas/a.ts', 'mqtt'),
  ...refused('services/api', '../../simulators/a.ts', '../../dashboard/a.ts'),
  ...allowed('services/api', '../../rules/a.ts', '../../ingest/a.ts'),
  ...refused('services/cli', '../../dashboard/a.ts'),
  ...allowed('services/cli', '../../simulators/a.ts'),
  ...refused('dashboard/src', 'node:fs', 'node:fs/promises', '../../ingest/a.ts', '../../simulators/a.ts'),
  ...allowed('dashboard/src', '../../rules/a.ts', 'react'),
  ['ingest', type('../services/a.ts'), [RESTRICTED]],
  ['dashboard/src', type('../../services/api/a.ts'), []],
  ['dashboard/src', value('../../services/api/a.ts'), ['plugin']],
  ['dashboard/src', `// A comment.\n${value('../../services/api/a.ts')}`, ['plugin']],
  ['dashboard/src', "import '../../services/a.ts'\n", ['plugin']],
  ['dashboard/src', "export * from '../../services/a.ts'\n", ['plugin']],
  ['dashboard/src', "export const a = import('../../services/a.ts')\n", ['plugin']],
  ['services', 'export const a: any = 1\n', ['lint/suspicious/noExplicitAny']],
].map(([folder, code, errors], index) => ({ path: `${folder}/case${index}.ts`, code, errors }))

let diagnostics

beforeAll(() => {
  const cwd = tempFolder()
  for (const file of ['biome.json', '.gitignore', 'scripts/types-only.grit']) cpSync(join(ROOT, file), join(cwd, file))
  for (const { path, code } of CASES) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    writeFileSync(join(cwd, path), code)
  }
  const args = [join(ROOT, 'node_modules/@biomejs/biome/bin/biome'), 'lint', '--reporter=json', '--max-diagnostics=none']
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
  expect(stdout, stderr).toContain('diagnostics')
  diagnostics = JSON.parse(stdout).diagnostics
})

it.each(CASES)('$path: $code gives $errors', ({ path, errors }) => {
  const found = diagnostics.filter(({ location, severity }) => location.path === path && severity === 'error')
  expect(found.map(({ category }) => category)).toEqual(errors)
})
