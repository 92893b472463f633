// The hullwatch command, from a clone: installs and builds what is missing, then runs it.
import { pathToFileURL } from 'node:url'
import { BIN, prepare } from './prepare.js'
import { main } from './run.js'

await main(async () => {
  await prepare({ devTools: false })
  // In this process, not a child, so that arguments, signals and the exit code need no relay.
  process.argv[1] = BIN
  await import(pathToFileURL(BIN).href)
})
