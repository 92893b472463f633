// The prepare script, which npm runs before it packs, on an install from git, and after an install in a clone.
// It never installs, since the install would run it again.
import { build, isBuilt, matchesLock } from './prepare.js'
import { main, Stop } from './run.js'

await main(async () => {
  if (isBuilt()) return
  // npm passes --global on to its own install in the clone, which then gets no packages to build with.
  if (process.env.npm_config_global === 'true' && !matchesLock(true))
    throw new Stop('npm cannot build a global install straight from git. Run "npm pack URL", then install that tarball with --global.')
  // "npm ci --omit=dev" asks for no build tools, and so for no build.
  if (process.env.npm_command === 'ci' && !matchesLock(true)) return
  await build()
})
