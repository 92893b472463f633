import { Button, Group, MultiSelect, Stack, Text, Textarea, TextInput } from '@mantine/core'
import { isNotEmpty, useForm } from '@mantine/form'
import { useRef, useState } from 'react'
import type { TokenInfo } from '../../../services/auth/tokens.ts'
import { api, path } from '../../api/client.ts'
import { Dialog } from '../../components/Dialog.tsx'
import { useLive } from '../../live/store.ts'
import { FormDialog } from '../../shell/FormDialog.tsx'
import { RoleSelect, useChange } from './access.tsx'

type Made = TokenInfo & { token: string }

function Secret({ label, value }: { label: string; value: string }) {
  const field = useRef<HTMLTextAreaElement>(null)
  const [copied, setCopied] = useState(false)
  // navigator.clipboard does not exist over plain HTTP, which is how most yards reach the service.
  function copy(): void {
    field.current?.select()
    setCopied(document.execCommand('copy'))
  }
  return (
    <Group align="flex-end" gap="xs" wrap="nowrap">
      <Textarea
        ref={field}
        label={label}
        value={value}
        readOnly
        autosize
        flex={1}
        styles={{ input: { fontFamily: 'monospace', wordBreak: 'break-all' } }}
      />
      <Button variant="default" w={88} px={0} onClick={copy}>
        {copied ? 'Copied' : 'Copy'}
      </Button>
    </Group>
  )
}

function ShowOnce({ made: { name, role, token }, onClose }: { made: Made; onClose(): void }) {
  return (
    <Dialog title={`Token for ${name}`} onClose={onClose}>
      <Stack>
        <Text size="sm">
          <b>Copy it now. It cannot be shown again.</b>{' '}
          {role === 'device' && 'The device gives it as its MQTT password, with any user name.'}
        </Text>
        <Secret label="Token" value={token} />
        {role !== 'device' && <Secret label="Link that signs a browser in" value={`${location.origin}/#token=${token}`} />}
        <Button onClick={onClose}>Done</Button>
      </Stack>
    </Dialog>
  )
}

export function AddToken({ onClose }: { onClose(): void }) {
  const known = useLive('assets').map(({ id }) => id)
  const form = useForm({
    initialValues: { name: '', role: 'device', assets: [] as string[] },
    validate: { name: isNotEmpty('Enter a name') },
  })
  const attempt = useChange('/tokens', ({ name, role, assets }: typeof form.values) =>
    api.post<Made>('/tokens', { name, role, assets: role === 'device' && assets.length > 0 ? assets : undefined }),
  )
  if (attempt.data) return <ShowOnce made={attempt.data} onClose={onClose} />
  const hint = 'The device, screen or script that holds it, as the record will say.'
  return (
    <FormDialog title="Make a token" action="Make" attempt={attempt} form={form} onClose={onClose}>
      <TextInput label="Name" description={hint} size="md" autoComplete="off" data-autofocus {...form.getInputProps('name')} />
      <RoleSelect forToken {...form.getInputProps('role')} />
      {form.values.role === 'device' && (
        <MultiSelect
          label="Assets"
          description="With none chosen, it may publish for all."
          size="md"
          data={known}
          searchable
          nothingFoundMessage="No such asset"
          {...form.getInputProps('assets')}
        />
      )}
    </FormDialog>
  )
}

export function RevokeToken({ token, onClose }: { token: TokenInfo; onClose(): void }) {
  const form = useForm({ initialValues: { id: token.id } })
  const attempt = useChange('/tokens', ({ id }: typeof form.values) => api.delete(path`/tokens/${id}`), onClose)
  return (
    <FormDialog title={`Revoke the token of ${token.name}?`} action="Revoke" attempt={attempt} form={form} onClose={onClose}>
      <Text size="sm">
        Whatever uses it is cut off, and this cannot be undone.{' '}
        {token.role === 'device' && 'The device’s readings will not be recorded until it has a new token.'}
      </Text>
    </FormDialog>
  )
}
