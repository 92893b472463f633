import { Button, Group, PasswordInput, Text, Textarea } from '@mantine/core'
import { PRIORITIES, type Priority } from '../../../rules/alarm.ts'
import type { ShownChannel } from '../../../services/notify/schemas.ts'
import { api, path } from '../../api/client.ts'
import { assetName, label } from '../../format/values.ts'
import { FormDialog, useFormField } from '../../forms/Form.tsx'
import { CheckField, type Choice, FieldGrid, ListField, NumberField, SelectField, TextField } from '../../forms/fields.tsx'
import { useLive } from '../../live/store.ts'
import { ChecksField } from '../assets/ChecksField.tsx'
import { Copyable } from '../assets/Copyable.tsx'

type Kind = ShownChannel['kind']

/** A channel as its form holds it: addresses are one line of text, and the password is in JSON quotes so that its spaces are kept. */
interface Values extends Record<string, unknown> {
  password?: string
  steps: { after_min?: number; to?: string }[]
}

const KEPT = 'Leave blank to keep it'
const SECURITY: Choice[] = [
  ['starttls', 'STARTTLS (usually port 587)'],
  ['tls', 'TLS (usually port 465)'],
  ['none', 'None: sent in the clear'],
]
const BLANK = { enabled: true, min_priority: 'high', steps: [{ after_min: 0 }] }

export const priorityWords = (priority: Priority): string => (priority === 'critical' ? 'Critical only' : `${label(priority)} and above`)

function valuesOf({ id: _id, last: _last, ...channel }: ShownChannel): Values {
  if (channel.kind === 'email') return { ...channel, steps: channel.steps.map((step) => ({ ...step, to: step.to.join(', ') })) }
  const { origin: _shown, ...settings } = channel
  return settings
}

const bodyOf = ({ password, steps, ...values }: Values): object => ({
  ...values,
  password: password && JSON.parse(password),
  steps: steps.map(({ after_min, to }) => ({ after_min, to: to?.split(/[\s,;]+/).filter(Boolean) })),
})

function Password({ isNew }: { isNew: boolean }) {
  const { value, error, set } = useFormField<string>('password')
  return (
    <PasswordInput
      label="Password"
      autoComplete="new-password"
      placeholder={isNew ? undefined : KEPT}
      error={error}
      value={value ? JSON.parse(value) : ''}
      onChange={({ target }) => set(target.value && JSON.stringify(target.value))}
    />
  )
}

function SigningSecret({ isNew }: { isNew: boolean }) {
  const { value, set } = useFormField<string>('secret')
  const generate = (): void =>
    set(Array.from(crypto.getRandomValues(new Uint8Array(24)), (byte) => byte.toString(16).padStart(2, '0')).join(''))
  return (
    <>
      <TextField
        name="secret"
        label="Signing secret"
        description="The receiver checks each message with it"
        placeholder={isNew ? undefined : KEPT}
        required={isNew}
      />
      {value ? (
        <Copyable label="It is not shown again after saving" text={value} />
      ) : (
        <Group>
          <Button variant="default" size="xs" onClick={generate}>
            Generate a secret
          </Button>
        </Group>
      )}
    </>
  )
}

function Certificate() {
  const { value = '', error, set } = useFormField<string>('ca')
  return (
    <Textarea
      label="Certificate to trust"
      placeholder="PEM, only for a server signed by the yard's own authority"
      rows={2}
      value={value}
      error={error}
      onChange={({ target }) => set(target.value)}
    />
  )
}

const MailServer = ({ isNew }: { isNew: boolean }) => (
  <FieldGrid>
    <TextField name="host" label="SMTP host" required />
    <NumberField name="port" label="Port" required />
    <SelectField name="tls" label="Security" choices={SECURITY} required />
    <TextField name="from" label="From address" required />
    <TextField name="username" label="User name" />
    <Password isNew={isNew} />
  </FieldGrid>
)

function Routing({ kind }: { kind: Kind }) {
  const assets = useLive('assets').map((asset) => [asset.id, assetName(asset)] as const)
  return (
    <>
      <SelectField
        name="min_priority"
        label="Priorities"
        choices={PRIORITIES.map((priority) => [priority, priorityWords(priority)])}
        required
      />
      {assets.length > 0 && <ChecksField name="assets" label="Assets" description="Tick none for every asset" choices={assets} />}
      <CheckField name="warnings" label="Also send trend warnings" />
      <Text size="sm">
        <b>Steps.</b> 0 minutes is at once. A later step is taken only if nobody has acknowledged or shelved the alarm by then.
      </Text>
      <ListField name="steps" noun="step" blank={{ after_min: 15 }}>
        {(row) => (
          <>
            <NumberField name={`${row}.after_min`} label="After (min)" required />
            {kind === 'email' && <TextField name={`${row}.to`} label="Send to" description="Addresses, with commas between" required />}
          </>
        )}
      </ListField>
      <CheckField name="enabled" label="Switched on" />
    </>
  )
}

/** Edits `channel`, or without one adds a channel of `kind`. */
export function ChannelDialog({ kind, channel }: { kind: Kind; channel?: ShownChannel }) {
  const isNew = !channel
  const title = channel ? `Edit ${channel.name}` : kind === 'email' ? 'Add e-mail' : 'Add webhook'
  const initial = channel ? valuesOf(channel) : { ...BLANK, kind, ...(kind === 'email' && { port: 587, tls: 'starttls' }) }
  const save = (values: Values) =>
    channel ? api.put(path`/notifications/channels/${channel.id}`, bodyOf(values)) : api.post('/notifications/channels', bodyOf(values))
  return (
    <FormDialog<Values>
      button={isNew ? title : 'Edit'}
      title={title}
      compact={!isNew}
      size="xl"
      initial={initial}
      saved="Channel saved"
      save={save}
      fieldOf={(problem) => problem.replace(/\.to\.\d+$/, '.to')}
    >
      <TextField name="name" label="Channel name" required />
      {kind === 'email' ? (
        <MailServer isNew={isNew} />
      ) : (
        <>
          <TextField name="url" label="URL" placeholder={isNew ? 'https://' : KEPT} required={isNew} />
          <SigningSecret isNew={isNew} />
        </>
      )}
      <Certificate />
      <Routing kind={kind} />
    </FormDialog>
  )
}
