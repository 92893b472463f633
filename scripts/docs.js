// npm run docs: writes docs/rules.md from the catalogue, and docs/asyncapi.json from the schemas.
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
  const { asyncApiDocument } = await import(inProject('dist/services/api/asyncapi.js').href)
  writeFileSync(inProject('docs/asyncapi.json'), JSON.stringify(asyncApiDocument()))
  await npm('exec', '--', 'biome', 'format', '--write', 'docs/asyncapi.json')
  console.log(`Wrote ${catalogue.length} rules to docs/rules.md`)
})
