// npm run build
import { build } from './prepare.js'
import { main } from './run.js'

await main(build)
