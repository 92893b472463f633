import { relative, resolve } from 'node:path'
import { Command } from 'commander'
import { DEFAULTS, LOG_LEVELS } from '../defaults.ts'
import type { Service, ServiceOptions } from '../service.ts'
import { dataOption, setting } from './options.ts'
import { stopSignal } from './signals.ts'

const quoted = (word: string): string => (/^[\w./:\\-]+$/.test(word) ? word : `"${word}"`)

/** Spells the command as it was run, so that it can be pasted whether or not the package is installed. */
function howToGetIn({ url, core }: Service): string {
  const script = process.argv[1] ?? ''
  const program = script.endsWith('.js') ? `node ${quoted(relative('.', script))}` : 'hullwatch'
  return [
    'This data folder has no admin yet. To get in, make a token in another terminal:',
    `  ${program} token create --role admin --name admin --data ${quoted(resolve(core.db.folder))}`,
    `and sign in with it at ${url}/`,
  ].join('\n')
}

async function serve(options: ServiceOptions): Promise<void> {
  const stopped = stopSignal()
  const { startService } = await import('../service.ts')
  const service = await startService(options)
  const { log, site } = service.core
  log.info({ url: service.url, mqtt_url: service.mqttUrl, site, data: resolve(options.data) }, 'Hullwatch is serving')
  if (!service.tokens.list().some(({ role }) => role === 'admin')) console.error(howToGetIn(service))
  log.info({ signal: await stopped }, 'Stopping')
  await service.close()
}

export const serveCommand = new Command('serve')
  .description('run the service')
  .addOption(dataOption())
  .addOption(setting('--site <name>', "this yard's name in topics and InfluxDB tags", DEFAULTS.site))
  .addOption(setting('--host <address>', 'where to listen; 0.0.0.0 for the whole network', DEFAULTS.host))
  .addOption(setting('--http-port <port>', 'port of the dashboard and the API', DEFAULTS.httpPort))
  .addOption(setting('--mqtt-port <port>', 'port of the embedded broker', DEFAULTS.mqttPort))
  .addOption(setting('--mqtt-url <url>', 'use this broker instead of the embedded one'))
  .addOption(setting('--mqtt-username <name>', 'user name on that broker'))
  .addOption(setting('--mqtt-password <password>', 'password on that broker'))
  .addOption(setting('--mqtt-client-id <id>', 'client id of the persistent session on that broker'))
  .addOption(setting('--mqtt-ca <file>', "certificate of the authority that signed that broker's (PEM)"))
  .addOption(setting('--mqtt-cert <file>', 'client certificate (PEM)'))
  .addOption(setting('--mqtt-key <file>', "the client certificate's key (PEM)"))
  .addOption(setting('--influx-url <url>', 'forward series to this InfluxDB'))
  .addOption(setting('--influx-bucket <name>', 'its bucket, or database on 1.x and 3', DEFAULTS.influxBucket))
  .addOption(setting('--influx-org <name>', 'its organisation, on 2.x'))
  .addOption(setting('--influx-token <token>', 'its token; user:password on 1.x'))
  .addOption(setting('--log-level <level>', 'how much to log', DEFAULTS.logLevel).choices(LOG_LEVELS))
  .action(serve)
