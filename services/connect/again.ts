import { type Device, publishBan } from '../../ingest/access.ts'
import { decode } from '../../ingest/decode.ts'
import { Directory } from '../../ingest/devices/directory.ts'
import type { Decoded, Message, YardView } from '../../ingest/message.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Binding } from '../../rules/schemas/binding.ts'

/** How the sender is named when a message came through an outside broker, which does its own checking. */
const OUTSIDE_SENDER = /^broker /

/** The yard as it would be with this binding alone, and perhaps one more asset. */
export const withDraft = (view: YardView, binding: Binding, newAsset?: Asset): YardView => ({
  ...view,
  asset: (id) => view.asset(id) ?? (id === newAsset?.id ? newAsset : undefined),
  bindingsFor: new Directory([binding]).bindingsFor,
})

/** Any token may publish on an unbound topic, so a kept message counts only if its sender would be let through today. */
export function decodeAgain(message: Message, view: YardView, tokens: Device[]): Decoded {
  const sender = tokens.find(({ name }) => name === message.actor)
  if (!sender && OUTSIDE_SENDER.test(message.actor)) return decode(message, view)
  const forbidden = sender
    ? publishBan(sender, message.topic, view.bindingsFor)
    : `the token "${message.actor}" that sent it has been revoked`
  return decode({ ...message, forbidden }, view)
}
