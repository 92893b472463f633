import { resolve } from 'node:path'
import { Command } from 'commander'
import { DEFAULTS, LOG_LEVELS } from '../defaults.ts'
import type { ServiceOptions } from '../service.ts'
import { tuneCollector } from './collector.ts'
import { dataOption, setting } from './options.ts'
import { stopSignal } from './signals.ts'

async function serve(options: ServiceOptions): Promise<void> {
  tuneCollector()
  const stopped = stopSignal()
  const { startService } = await import('../service.ts')
  const service = await startService(options)
  const { log, site } = service.core
  log.info({ url: service.url, mqtt_url: service.mqttUrl, site, data: resolve(options.data) }, 'Hullwatch is serving')
  if (service.setupUrl) console.error(`Open this link to create the first administrator. It works once:\n  ${service.setupUrl}`)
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
  .addOption(setting('--tls-cert <file>', 'serve HTTPS and MQTT over TLS with this certificate, followed by its chain (PEM)'))
  .addOption(setting('--tls-key <file>', "that certificate's key (PEM)"))
  .addOption(setting('--tls-only <part>', 'use TLS for this part alone').choices(['http', 'mqtt']))
  .addOption(setting('--tls-proxy <addresses>', 'the HTTPS proxy in front, whose X-Forwarded-For is believed'))
  .addOption(setting('--mqtt-url <url>', 'use this broker instead of the embedded one'))
  .addOption(setting('--mqtt-username <name>', 'user name on that broker'))
  .addOption(setting('--mqtt-password <password>', 'password on that broker'))
  .addOption(setting('--mqtt-client-id <id>', 'client id of the persistent session on that broker'))
  .addOption(setting('--mqtt-discover <filters>', 'also hear these topics on that broker, to find devices that are not yet bound'))
  .addOption(setting('--mqtt-ca <file>', "certificate of the authority that signed that broker's (PEM)"))
  .addOption(setting('--mqtt-cert <file>', 'client certificate (PEM)'))
  .addOption(setting('--mqtt-key <file>', "the client certificate's key (PEM)"))
  .addOption(setting('--influx-url <url>', 'forward series to this InfluxDB'))
  .addOption(setting('--influx-bucket <name>', 'its bucket, or database on 1.x and 3', DEFAULTS.influxBucket))
  .addOption(setting('--influx-org <name>', 'its organisation, on 2.x'))
  .addOption(setting('--influx-token <token>', 'its token; user:password on 1.x'))
  .addOption(setting('--local-days <days>', `keep readings this long beside InfluxDB's copy (default: ${DEFAULTS.localDays})`))
  .addOption(setting('--retention-days <days>', 'with no InfluxDB, delete readings that no record needs after this long'))
  .addOption(setting('--log-level <level>', 'how much to log', DEFAULTS.logLevel).choices(LOG_LEVELS))
  .action(serve)
