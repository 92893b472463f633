import { z } from 'zod'
import { SPARKPLUG_ROOT } from '../../ingest/devices/directory.ts'
import type { Field } from '../../ingest/devices/field.ts'
import { suggest } from '../../ingest/devices/suggest.ts'
import type { Message, YardView } from '../../ingest/message.ts'
import { addressOf, topicsWith } from '../../ingest/sparkplug/topic.ts'
import { parseTopic } from '../../ingest/topics.ts'
import { BINDING_FORMATS } from '../../rules/schemas/binding.ts'
import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type { Page, PageQuery } from '../store/page.ts'
import { shownPayload } from '../store/rejects.ts'

const MAX_FIELDS = 60
const MAX_VALUE_CHARACTERS = 40

const FoundField = z.object({ path: z.string(), value: z.string(), unit: z.string().optional() })
export type FoundField = z.infer<typeof FoundField>

export const UnboundTopic = z.object({
  topic: z.string(),
  count: z.int(),
  received_at: z.iso.datetime().describe('Of the last message, like the payload and the sender'),
  payload: z.string(),
  encoding: z.enum(['text', 'hex']),
  token: z.string().nullable().describe('The name of the device token that sent it'),
  replay_topics: z
    .array(z.string())
    .describe('What to replay once it is bound: itself and, for Sparkplug, the rest from its node or device'),
  needs: z.enum(['binding', 'asset', 'replay']),
  asset: z.string().nullable().describe("The asset that one of Hullwatch's own topics names"),
  suggestion: z
    .object({ format: z.enum(BINDING_FORMATS), topic: z.string().describe('For the binding'), fields: z.array(FoundField) })
    .nullable(),
})
export type UnboundTopic = z.infer<typeof UnboundTopic>

/** Sparkplug data holds only what has changed, and often only by alias: the birth names it all. */
function fieldsOfBirth({ rejects }: Core, topic: string): Field[] {
  const [birthTopic = topic] = topicsWith(topic)
  const birth = birthTopic === topic ? undefined : rejects.lastOn(birthTopic)
  return (birth && suggest(birth.topic, birth.payload)?.fields) ?? []
}

function suggestionFor(core: Core, { topic, payload }: Message): UnboundTopic['suggestion'] {
  const found = suggest(topic, payload)
  const named = [...fieldsOfBirth(core, topic), ...(found?.fields ?? [])]
  const fields = [...new Map(named.map((field) => [field.path, field])).values()]
    .slice(0, MAX_FIELDS)
    .map(({ path, value, unit }) => ({ path, value: String(value).slice(0, MAX_VALUE_CHARACTERS), unit }))
  // A Sparkplug binding covers every type of message from its node or device.
  if (topic.startsWith(SPARKPLUG_ROOT)) return { format: 'sparkplug', topic: topic.split('/').toSpliced(2, 1, '+').join('/'), fields }
  return found ? { format: found.format, topic, fields } : null
}

/** A Sparkplug device is not bound by its sibling's binding. Its node is, if it has nothing of its own to bind. */
function isBound({ topic, payload }: Message, view: YardView): boolean {
  const [bindings, address] = [view.bindingsFor(topic), addressOf(topic)]
  const isBareNode = () => address?.source === address?.node && address?.type !== 'DATA' && !suggest(topic, payload)?.fields.length
  return bindings.some((binding) => !address || binding.topic === address.source) || (bindings.length > 0 && isBareNode())
}

function needOf(message: Message, view: YardView): Pick<UnboundTopic, 'needs' | 'asset'> {
  const asset = parseTopic(message.topic)?.asset ?? null
  if (asset !== null) return { asset, needs: view.asset(asset) ? 'replay' : 'asset' }
  return { asset, needs: isBound(message, view) ? 'replay' : 'binding' }
}

export function unboundTopics(core: Core, tokens: { name: string }[], query: PageQuery & { search?: string }): Page<UnboundTopic> {
  const view = core.intake.view()
  const { items, next } = core.rejects.unbound(query)
  return {
    next,
    items: items.map(({ count, message }) => {
      const need = needOf(message, view)
      return {
        topic: message.topic,
        count,
        received_at: iso(message.received_at),
        ...shownPayload(message.payload),
        token: tokens.some(({ name }) => name === message.actor) ? message.actor : null,
        replay_topics: topicsWith(message.topic),
        ...need,
        suggestion: need.needs === 'binding' ? suggestionFor(core, message) : null,
      }
    }),
  }
}
