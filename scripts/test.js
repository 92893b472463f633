// npm test: sets itself up, then runs lint, types and tests. Arguments go to vitest.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { aptLine, canInstall, installPackages, missingPackages } from './debian.js'
import { prepare } from './prepare.js'
import { main, npm, run } from './run.js'
import { tally } from './tally.js'

const inCi = !['', '0', 'false'].includes(process.env.CI ?? '')

async function runVitest() {
  const folder = mkdtempSync(join(tmpdir(), 'hullwatch-report-'))
  const report = join(folder, 'vitest.json')
  const args = ['run', '--reporter=default', '--reporter=json', `--outputFile.json=${report}`, ...process.argv.slice(2)]
  try {
    const succeeded = await run(process.execPath, ['node_modules/vitest/vitest.mjs', ...args])
    const files = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).testResults : []
    return { succeeded, ...tally(files, inCi) }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

await main(async () => {
  await prepare({ devTools: true })
  if (missingPackages().length > 0 && canInstall()) await installPackages(missingPackages())

  // Every step runs even after one has failed, so that one run shows all that is wrong.
  const failedSteps = []
  for (const step of ['lint', 'types']) if (!(await npm('run', step))) failedSteps.push(step)
  const { succeeded, passed, failed, skippedSuites } = await runVitest()
  if (!succeeded || failed > 0) failedSteps.push('tests')

  const missing = missingPackages()
  if (skippedSuites.length > 0) console.log([inCi ? 'Skipped, which in CI is a failure:' : 'Skipped:', ...skippedSuites].join('\n  '))
  if (missing.length > 0) console.log(`Some tests need programs that are missing. On Debian:\n  ${aptLine(missing)}`)
  if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}`)
  console.log(`${passed} passed, ${failed} failed`)
  process.exitCode = failedSteps.length > 0 ? 1 : 0
})
