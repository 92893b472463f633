import { Text } from '@mantine/core'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { api } from '../../api/client.ts'
import { assetName } from '../../format/values.ts'
import { Form } from '../../forms/Form.tsx'
import { CheckField, TextField } from '../../forms/fields.tsx'
import { Copyable } from '../assets/Copyable.tsx'
import { type Connection, publishLine } from '../assets/publishing.ts'

export function TokenForm({ asset, onMade }: { asset: Asset; onMade(token: string): void }) {
  async function save({ name, limited }: { name: string; limited: boolean }): Promise<void> {
    const { token } = await api.post<{ token: string }>('/tokens', { name, role: 'device', ...(limited && { assets: [asset.id] }) })
    onMade(token)
  }
  return (
    <Form initial={{ name: `${asset.id} device`, limited: true }} submitLabel="Create token" save={save}>
      <TextField
        name="name"
        label="Device name"
        description="The token is its MQTT password. The record credits its messages to this name"
        required
      />
      <CheckField name="limited" label={`It may publish only for ${assetName(asset)}`} />
    </Form>
  )
}

export function Publish({ connection, asset, token }: { connection: Connection; asset: Asset; token?: string }) {
  const { embedded, tls, url } = connection.mqtt
  const notes = [
    `Point a device at ${url}, or paste this into a shell that has the Mosquitto clients.`,
    embedded && !token && 'Put a device token in place of TOKEN.',
    !embedded && 'Put your login at that broker in place of USER and PASSWORD.',
    url.startsWith('ws') && 'That is a WebSocket address, so give the line the plain MQTT port of the broker instead.',
    tls && "If the certificate is the yard's own, add --cafile and its file.",
    embedded &&
      /\/\/(127\.|localhost|\[::1\])/.test(url) &&
      'That address works only on the machine that runs Hullwatch. Other machines need it started with --host 0.0.0.0.',
  ]
  return (
    <>
      <Text size="sm">{notes.filter(Boolean).join(' ')}</Text>
      <Copyable label="Publish line" text={publishLine(connection, asset, token)} />
    </>
  )
}
