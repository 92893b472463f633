// Counts what vitest's JSON report holds.
import { relative } from 'node:path'
import { ROOT } from './run.js'

/** @typedef {{status: string, title: string, ancestorTitles: string[]}} TestResult */
/** @typedef {{name: string, status: string, assertionResults: TestResult[]}} FileResult */

/**
 * @param {FileResult[]} files
 * @param {boolean} skipsFail
 */
export function tally(files, skipsFail) {
  let passed = 0
  let failed = 0
  /** @type {Set<string>} */
  const skippedSuites = new Set()
  for (const { name, status, assertionResults: tests } of files) {
    const failures = tests.filter((test) => test.status === 'failed').length
    const skips = tests.filter((test) => test.status !== 'failed' && test.status !== 'passed')
    passed += tests.length - failures - skips.length
    // A file that cannot load, or whose set-up throws, fails without any test of its own failing.
    failed += Math.max(failures + (skipsFail ? skips.length : 0), status === 'failed' ? 1 : 0)
    for (const test of skips) skippedSuites.add(`${relative(ROOT, name)}: ${test.ancestorTitles.join(' > ') || test.title}`)
  }
  return { passed, failed, skippedSuites: [...skippedSuites] }
}
