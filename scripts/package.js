// The prepare script, which npm runs before it packs, on an install from git, and after an install in a clone.
// It never installs, since the install would run it again.
import { build, isBuilt } from './prepare.js'
import { main } from './run.js'

await main(async () => {
  if (!isBuilt()) await build()
})
