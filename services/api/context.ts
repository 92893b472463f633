import type { Transport } from '../../ingest/transport.ts'
import type { Sessions } from '../auth/sessions.ts'
import type { Tokens } from '../auth/tokens.ts'
import type { Core } from '../core.ts'
import type { Influx } from '../influx/index.ts'
import type { Notifier } from '../notify/index.ts'
import type { SeriesSource } from '../store/series.ts'

/** The parts of the running service that routes and sockets work with. */
export interface Context {
  core: Core
  tokens: Tokens
  sessions: Sessions
  transport: Transport
  notifier: Notifier
  series: SeriesSource
  influx: Influx | undefined
}

/** Why messages are not being accepted, if they are not. */
export const whyNotReady = ({ core, transport }: Context): string | undefined => core.intake.failure ?? transport.problem
