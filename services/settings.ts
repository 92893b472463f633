import { z } from 'zod'
import { isFilter } from '../ingest/filters.ts'
import { TopicId } from '../rules/schemas/common.ts'
import { problemsOf, Refusal } from '../rules/schemas/problems.ts'
import { DEFAULTS, LOG_LEVELS } from './defaults.ts'

const Word = z.string().min(1, 'must not be empty')
const NOT_A_PORT = 'must be a port number from 0 to 65535'
const digits = (value: number | string) => (/^\d+$/.test(String(value).trim()) ? Number(value) : value)
const days = (least: number, tooFew: string) => z.preprocess(digits, z.int('must be a whole number of days').min(least, tooFew))
const Port = z.preprocess(digits, z.int(NOT_A_PORT).min(0, NOT_A_PORT).max(65535, NOT_A_PORT))
const address = (protocol: RegExp, example: string) => z.url({ protocol, hostname: /./, error: `must be an address such as ${example}` })
const Sender = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).refine((range) => !range.endsWith('/0'))

const Fields = z.strictObject({
  data: Word,
  site: TopicId.default(DEFAULTS.site),
  host: Word.default(DEFAULTS.host),
  /** 0 takes any free port. */
  httpPort: Port.default(DEFAULTS.httpPort),
  mqttPort: Port.default(DEFAULTS.mqttPort),
  tlsCert: Word.optional(),
  tlsKey: Word.optional(),
  tlsOnly: z.enum(['http', 'mqtt']).optional(),
  tlsProxy: Word.transform((list) => list.trim().split(/[\s,]+/))
    .refine((list) => list.every((entry) => Sender.safeParse(entry).success), 'must be addresses such as 127.0.0.1 or 172.18.0.0/16')
    .optional(),
  mqttUrl: address(/^(mqtts?|wss?)$/, 'mqtt://broker:1883 or mqtts://broker:8883').optional(),
  mqttUsername: Word.optional(),
  mqttPassword: Word.optional(),
  mqttClientId: Word.optional(),
  mqttDiscover: Word.transform((list) => list.split(',').map((filter) => filter.trim()))
    .refine((filters) => filters.every(isFilter), 'must be MQTT filters with commas between them, such as tele/#,zigbee2mqtt/#')
    .optional(),
  mqttCa: Word.optional(),
  mqttCert: Word.optional(),
  mqttKey: Word.optional(),
  influxUrl: address(/^https?$/, 'http://influxdb:8086').optional(),
  influxBucket: Word.default(DEFAULTS.influxBucket),
  influxOrg: Word.optional(),
  influxToken: Word.optional(),
  localDays: days(1, 'must be at least 1').optional(),
  retentionDays: days(730, 'must be at least 730: climate records are kept for two years (BKI-FRP 6.C.3.6)').optional(),
  logLevel: z.enum(LOG_LEVELS).default(DEFAULTS.logLevel),
  /** The folder of the built dashboard, where it is not the package's own. */
  dashboard: Word.optional(),
})

export type ServiceOptions = z.input<typeof Fields>
export type Settings = z.output<typeof Fields>

/** Each would be ignored without the other, and whoever set it would believe that the broker is protected or the series copied. */
const NEEDS: [keyof Settings, keyof Settings][] = [
  ['tlsCert', 'tlsKey'],
  ['tlsKey', 'tlsCert'],
  ['tlsOnly', 'tlsCert'],
  ['mqttUsername', 'mqttUrl'],
  ['mqttPassword', 'mqttUrl'],
  ['mqttDiscover', 'mqttUrl'],
  ['mqttCa', 'mqttUrl'],
  ['mqttCert', 'mqttUrl'],
  ['mqttKey', 'mqttUrl'],
  ['influxOrg', 'influxUrl'],
  ['influxToken', 'influxUrl'],
  ['localDays', 'influxUrl'],
]

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** Fills in the defaults. What is wrong is named by its flag. */
export function checkSettings(options: ServiceOptions): Settings {
  const result = Fields.refine(({ retentionDays, influxUrl }) => !(retentionDays && influxUrl), {
    path: ['retentionDays'],
    error: "is for a service with no InfluxDB. Set --local-days, and the bucket's own retention",
  }).safeParse(options)
  const unmet = NEEDS.filter(([given, needed]) => options[given] && !options[needed])
  if (result.success && unmet.length === 0) return result.data
  const problems = [
    ...(result.error ? problemsOf(result.error) : []),
    ...unmet.map(([path, needed]) => ({ path, message: `needs ${flagOf(needed)}` })),
  ]
  throw new Refusal(
    'invalid',
    problems.map(({ path, message }) => ({ path: flagOf(path), message })),
  )
}
