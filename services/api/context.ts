import type { Transport } from '../../ingest/transport.ts'
import type { BrokerAddress } from '../addresses.ts'
import type { Attempts } from '../auth/attempts.ts'
import type { Sessions } from '../auth/sessions.ts'
import type { Setup } from '../auth/setup.ts'
import type { Tokens } from '../auth/tokens.ts'
import type { Users } from '../auth/users.ts'
import type { Core } from '../core.ts'
import type { Health } from '../health/index.ts'
import type { Importer } from '../imports/importer.ts'
import type { Influx } from '../influx/index.ts'
import type { Notifier } from '../notify/index.ts'
import type { SeriesSource } from '../store/series.ts'
import type { Workers } from '../workers/workers.ts'

/** The parts of the running service that routes and sockets work with. */
export interface Context {
  core: Core
  tokens: Tokens
  users: Users
  sessions: Sessions
  setup: Setup
  attempts: Attempts
  /** Browsers come by HTTPS, to the service itself or to a proxy in front. */
  https: boolean
  /** Where devices publish, for someone who knows this machine as `hostname`. */
  broker(hostname?: string): BrokerAddress
  health: Health
  transport: Transport
  notifier: Notifier
  workers: Workers
  importer: Importer
  series: SeriesSource
  influx: Influx | undefined
}

/** Why messages are not being accepted, if they are not. */
export const whyNotReady = ({ core, transport }: Context): string | undefined => core.intake.failure ?? transport.problem
