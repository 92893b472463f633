import { Command, InvalidArgumentError, Option } from 'commander'
import { TopicId } from '../../rules/schemas/common.ts'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { MODELS, type Model, type ModelName } from '../../simulators/models.ts'
import type { Message } from '../../simulators/stream.ts'

interface Flags {
  mqttUrl: string
  mqttUsername?: string
  mqttPassword?: string
  token?: string
  site: string
  asset?: string
  machine: ModelName
  seed: string
  fault: string
  cycles?: number
  interval?: number
  backdate?: number | 'all'
  printYard?: boolean
}

const MAX_BACKDATE_DAYS = 366
const MAX_CYCLES = 100_000
/** Leaves room, under the limit on an id's length, for what the run and vessel ids add. */
const MAX_ASSET_LENGTH = 100
const UNIT_MS: Record<string, number> = { s: SECOND_MS, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS }

export const simulateCommand = new Command('simulate')
  .description('publish a simulated machine or room to an MQTT broker')
  .option('--mqtt-url <url>', 'the broker', brokerUrl, 'mqtt://127.0.0.1:1883')
  .option('--mqtt-username <name>', 'user name on an outside broker')
  .addOption(new Option('--mqtt-password <password>', 'password on an outside broker').env('HULLWATCH_MQTT_PASSWORD'))
  .addOption(new Option('--token <token>', "device token, for the service's own broker").env('DEVICE_TOKEN'))
  .addOption(new Option('--site <name>', 'the site in the topics').env('HULLWATCH_SITE').argParser(topicLevel).default('main'))
  .option('--asset <id>', 'the asset to publish as (default: a name that starts with sim-)', topicLevel)
  .addOption(new Option('--machine <kind>', 'what to simulate').choices(Object.keys(MODELS)).default('biaxial'))
  .option('--seed <text>', 'the same seed gives the same values', '1')
  .option('--fault <names>', 'a fault, or a list that the cycles take in turn', 'none')
  .option('--cycles <count>', 'stop after this many cycles, hulls, seams or days (default: never)', wholeNumberUpTo(MAX_CYCLES))
  .option('--interval <seconds>', 'time between readings (default: what suits the machine)', wholeNumberUpTo(3600))
  .option('--backdate <time>', 'start this long ago, such as 20m, 3h or 7d; "all" makes the last of --cycles end now', backdate)
  .option('--print-yard', 'print the yard document that these cycles need, for "hullwatch apply", and publish nothing')
  .addHelpText('after', faultHelp)
  .action((flags: Flags) => (flags.printYard ? printYard(flags) : simulate(flags)))

function faultHelp(): string {
  const sections = new Map<string, string[]>()
  for (const [name, { faults }] of Object.entries(MODELS)) {
    const lines = Object.entries(faults)
      .map(([fault, cause]) => `  ${fault.padEnd(16)}${cause}`)
      .join('\n')
    sections.set(lines, [...(sections.get(lines) ?? []), name])
  }
  return [...sections].map(([lines, names]) => `\nFaults of ${names.join(', ')}:\n${lines}`).join('\n')
}

function printYard({ machine, asset = MODELS[machine].asset }: Flags): void {
  console.log(JSON.stringify(MODELS[machine].yard(asset), null, 2))
}

async function simulate(flags: Flags): Promise<void> {
  const model: Model = MODELS[flags.machine]
  const { asset = model.asset, seed, site, interval: interval_s = model.interval_s, cycles = Number.POSITIVE_INFINITY } = flags
  const faults = flags.fault.split(',').map((name) => name.trim())
  const unknown = faults.find((name) => !Object.hasOwn(model.faults, name))
  if (unknown !== undefined) throw new Error(`--fault "${unknown}" is not one of ${Object.keys(model.faults).join(', ')}`)
  const simulation = { asset, seed, faults, interval_s, cycles }
  if (flags.backdate === 'all' && flags.cycles === undefined) throw new Error('--backdate all needs --cycles')
  const backdate_ms = flags.backdate === 'all' ? model.span(simulation) : (flags.backdate ?? 0)
  if (backdate_ms > MAX_BACKDATE_DAYS * DAY_MS) throw new Error(`--backdate reaches back at most ${MAX_BACKDATE_DAYS} days`)
  const broker = {
    url: flags.mqttUrl,
    username: flags.mqttUsername,
    password: passwordOf(flags),
    onLink: (up: boolean) => console.error(up ? 'Connected again.' : 'The broker closed the connection. Trying again.'),
  }
  const { playOverMqtt } = await import('../../simulators/mqtt.ts')
  await playOverMqtt(model.stream(simulation, Date.now() - backdate_ms), broker, { site, onSent: narrate })
}

/** What was typed wins over what the shell happens to hold. */
const passwordOf = ({ token, mqttPassword }: Flags): string | undefined =>
  simulateCommand.getOptionValueSource('token') === 'cli' ? token : (mqttPassword ?? token)

function narrate(messages: Message[]): void {
  for (const { ts, channel, body } of messages) {
    if (channel === 'events') console.log(`${iso(ts)}  ${body.run}  ${body.type}${'phase' in body ? ` ${body.phase}` : ''}`)
  }
}

function brokerUrl(text: string): string {
  if (/^(mqtts?|wss?):\/\/[^/]/.test(text) && URL.canParse(text)) return text
  throw new InvalidArgumentError('Give a URL such as mqtt://127.0.0.1:1883; mqtts, ws and wss work too.')
}

function topicLevel(text: string): string {
  const { data, error } = TopicId.safeParse(text)
  if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`)
  if (data.length > MAX_ASSET_LENGTH) throw new InvalidArgumentError(`It must be at most ${MAX_ASSET_LENGTH} characters.`)
  return data
}

function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`)
  }
}

function backdate(text: string): number | 'all' {
  if (text === 'all') return text
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smhd])$/.exec(text) ?? []
  const unit_ms = UNIT_MS[unit]
  if (unit_ms === undefined) throw new InvalidArgumentError('Give a time such as 90s, 20m, 3h or 7d, or "all".')
  return Math.round(Number(amount) * unit_ms)
}
