// npm run docs: writes docs/rules.md from the catalogue.
import { writeFileSync } from 'node:fs'
import { main, npm } from './run.js'

/** @param {string} path */
const inProject = (path) => new URL(`../${path}`, import.meta.url)

await main(async () => {
  await npm('run', 'build:service')
  const { describeCatalogue } = await import(inProject('dist/rules/catalogue/describe.js').href)
  const { rulesPage } = await import(inProject('dist/rules/catalogue/page.js').href)
  const catalogue = describeCatalogue()
  writeFileSync(inProject('docs/rules.md'), rulesPage(catalogue))
  console.log(`Wrote ${catalogue.length} rules to docs/rules.md`)
})
