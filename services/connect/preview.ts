import { z } from 'zod'
import type { Device } from '../../ingest/access.ts'
import { QUANTITY_NAMES } from '../../rules/quantities.ts'
import { Asset } from '../../rules/schemas/asset.ts'
import { Binding } from '../../rules/schemas/binding.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { decodeAgain, withDraft } from './again.ts'

const MAX_SHOWN = 200

export const Trial = z.strictObject({
  binding: Binding,
  topic: z.string().optional().describe("The topic whose last rejected message is read. The binding's own if left out"),
  new_asset: Asset.optional().describe('An asset that is not registered yet'),
})

export const Preview = z.object({
  readings: z.array(
    z.object({ asset: z.string(), sensor: z.string(), quantity: z.enum(QUANTITY_NAMES), value: z.number(), ts: z.string() }),
  ),
  tags: z.array(z.object({ kind: z.enum(['step', 'weight']), value: z.union([z.number(), z.string()]), ts: z.string() })),
  problems: z.array(z.string()).describe('Why the message, or part of it, would be rejected'),
})
export type Preview = z.infer<typeof Preview>

/** What a binding would make of a topic's last message. Nothing is stored. */
export function preview(core: Core, tokens: Device[], { binding, topic = binding.topic, new_asset }: z.infer<typeof Trial>): Preview {
  const message = core.rejects.lastOn(topic)
  if (!message) throw new Refusal('not_found', 'No message is kept for this topic')
  const { readings, tags, rejects } = decodeAgain(message, withDraft(core.intake.view(), binding, new_asset), tokens)
  return {
    readings: readings.slice(0, MAX_SHOWN).map((reading) => ({ ...reading, ts: iso(reading.ts) })),
    tags: tags.slice(0, MAX_SHOWN).map(({ kind, value, ts }) => ({ kind, value, ts: iso(ts) })),
    problems: rejects.slice(0, MAX_SHOWN).map(({ reason }) => reason),
  }
}
