import { Checkbox, Text, TextInput } from '@mantine/core'
import { isNotEmpty, useForm } from '@mantine/form'
import type { UserInfo } from '../../../services/auth/users.ts'
import { api, path } from '../../api/client.ts'
import { FormDialog } from '../../shell/FormDialog.tsx'
import { NewPassword, NO_PASSWORD, PASSWORD_CHECKS } from '../../shell/NewPassword.tsx'
import { RoleSelect, useChange } from './access.tsx'

type About = { user: UserInfo; onClose(): void }

const SignsOut = ({ name }: UserInfo) => (
  <Text size="sm" c="dimmed">
    A change signs {name} out everywhere.
  </Text>
)

export function AddUser({ onClose }: { onClose(): void }) {
  const form = useForm({
    initialValues: { name: '', role: 'supervisor', ...NO_PASSWORD },
    validate: { name: isNotEmpty('Enter a name'), ...PASSWORD_CHECKS },
  })
  const attempt = useChange(
    '/users',
    ({ name, role, password }: typeof form.values) => api.post('/users', { name, role, password }),
    onClose,
  )
  const hint = 'They sign in with it, and the record shows it. It cannot be changed.'
  return (
    <FormDialog title="Add a user" action="Add" attempt={attempt} form={form} onClose={onClose}>
      <TextInput label="Name" description={hint} size="md" autoComplete="off" data-autofocus {...form.getInputProps('name')} />
      <RoleSelect {...form.getInputProps('role')} />
      <NewPassword form={form} />
    </FormDialog>
  )
}

export function EditUser({ user, onClose }: About) {
  const form = useForm({ initialValues: { role: user.role, disabled: user.disabled } })
  const attempt = useChange('/users', (values: typeof form.values) => api.patch(path`/users/${user.id}`, values), onClose)
  return (
    <FormDialog title={`Edit ${user.name}`} action="Save" attempt={attempt} form={form} onClose={onClose}>
      <RoleSelect data-autofocus {...form.getInputProps('role')} />
      <Checkbox label="Disabled: cannot sign in" size="md" {...form.getInputProps('disabled', { type: 'checkbox' })} />
      <SignsOut {...user} />
    </FormDialog>
  )
}

export function ResetPassword({ user, onClose }: About) {
  const form = useForm({ initialValues: NO_PASSWORD, validate: PASSWORD_CHECKS })
  const attempt = useChange('/users', ({ password }: typeof form.values) => api.patch(path`/users/${user.id}`, { password }), onClose)
  return (
    <FormDialog title={`Reset the password of ${user.name}`} action="Save" attempt={attempt} form={form} onClose={onClose}>
      <NewPassword form={form} />
      <SignsOut {...user} />
    </FormDialog>
  )
}
