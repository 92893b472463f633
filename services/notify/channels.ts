import { type Alarm, PRIORITIES } from '../../rules/alarm.ts'
import { invalid, Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import type { ChannelInput, Settings } from './schemas.ts'

export interface Secrets {
  password?: string
  url?: string
  secret?: string
}

export interface Channel {
  id: number
  settings: Settings
  secrets: Secrets
}

/** One recipient at one step. Each has its own queue, so that a bad address holds up nobody else. */
export interface Lane {
  channel: number
  recipient: string
  after_min: number
}

export const MAX_CHANNELS = 20

export const lanesOf = ({ id, settings }: Channel): Lane[] =>
  settings.steps.flatMap((step) =>
    ('to' in step ? step.to : ['']).map((recipient) => ({ channel: id, recipient, after_min: step.after_min })),
  )

export const recipientsOf = (channel: Channel): string[] => [...new Set(lanesOf(channel).map(({ recipient }) => recipient))]

export function covers({ enabled, assets, warnings, min_priority }: Settings, alarm: Alarm): boolean {
  if (!enabled || (assets.length > 0 && !assets.includes(alarm.asset))) return false
  return alarm.rule.startsWith('warn.') ? warnings : PRIORITIES.indexOf(alarm.priority) <= PRIORITIES.indexOf(min_priority)
}

function separateSecrets(input: ChannelInput, before?: Channel): Omit<Channel, 'id'> {
  if (input.kind === 'webhook') {
    const { url = before?.secrets.url, secret = before?.secrets.secret, ...settings } = input
    if (!url) throw invalid('url', 'is required')
    if (!secret) throw invalid('secret', 'is required')
    return { settings: { ...settings, origin: new URL(url).origin }, secrets: { url, secret } }
  }
  const { password: given, ...settings } = input
  if (!settings.username) {
    if (given) throw invalid('username', 'is required with a password')
    return { settings, secrets: {} }
  }
  // Otherwise an edit could have the stored password sent to another server, or in the clear.
  const old = before?.settings
  const sameServer =
    old?.kind === 'email' && (['host', 'port', 'tls', 'username'] as const).every((field) => old[field] === settings[field])
  const password = given ?? (sameServer ? before?.secrets.password : undefined)
  if (!password) throw invalid('password', 'is required with a user name, and again when the server or user changes')
  return { settings, secrets: { password } }
}

/** The channels. Each change is a ledger entry, without its secrets. */
export class Channels {
  readonly #core: Core

  constructor(core: Core) {
    this.#core = core
  }

  all(): Channel[] {
    return this.#core.db
      .sql<{ id: number; settings: string; secrets: string }>('SELECT * FROM channels ORDER BY id')
      .all()
      .map(({ id, settings, secrets }) => ({ id, settings: JSON.parse(settings), secrets: JSON.parse(secrets) }))
  }

  get(id: string): Channel {
    const channel = this.all().find((each) => String(each.id) === id)
    if (!channel) throw new Refusal('not_found', `There is no channel "${id}"`)
    return channel
  }

  save(input: ChannelInput, actor: string, before?: Channel): Channel {
    const { db, ledger, yard } = this.#core
    if (!before && this.all().length >= MAX_CHANNELS) throw new Refusal('conflict', `There can be at most ${MAX_CHANNELS} channels`)
    if (before && before.settings.kind !== input.kind) throw invalid('kind', 'cannot be changed. Add another channel')
    const unknown = input.assets.find((asset) => !yard.assets.get(asset))
    if (unknown) throw invalid('assets', `there is no asset "${unknown}"`)
    const { settings, secrets } = separateSecrets(input, before)
    const { lastInsertRowid } = db
      .sql('INSERT OR REPLACE INTO channels (id, settings, secrets) VALUES (?, ?, ?)')
      .run(before?.id ?? null, JSON.stringify(settings), JSON.stringify(secrets))
    ledger.append(actor, 'channel', String(lastInsertRowid), settings)
    return { id: Number(lastInsertRowid), settings, secrets }
  }

  remove({ id, settings }: Channel, actor: string): void {
    this.#core.db.sql('DELETE FROM channels WHERE id = ?').run(id)
    this.#core.ledger.append(actor, 'channel', String(id), { name: settings.name, removed: true })
  }
}
