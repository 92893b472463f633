import { Button, PasswordInput, Text } from '@mantine/core'
import { isNotEmpty, useForm } from '@mantine/form'
import { useDisclosure } from '@mantine/hooks'
import { notifications } from '@mantine/notifications'
import { IconKey } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { api } from '../api/client.ts'
import { useSession } from '../api/session.ts'
import { FormDialog } from './FormDialog.tsx'
import { NewPassword, NO_PASSWORD, PASSWORD_CHECKS } from './NewPassword.tsx'

function ChangePassword({ onClose }: { onClose(): void }) {
  const form = useForm({
    initialValues: { current_password: '', ...NO_PASSWORD },
    validate: { current_password: isNotEmpty('Enter your current password'), ...PASSWORD_CHECKS },
  })
  const attempt = useMutation({
    mutationFn: ({ current_password, password }: typeof form.values) => api.put('/session/password', { current_password, password }),
    onSuccess() {
      notifications.show({ message: 'Your password has been changed.' })
      onClose()
    },
  })
  return (
    <FormDialog title="Change password" action="Save" attempt={attempt} form={form} onClose={onClose}>
      <PasswordInput
        label="Current password"
        size="md"
        autoComplete="current-password"
        data-autofocus
        {...form.getInputProps('current_password')}
      />
      <NewPassword form={form} />
      <Text size="sm" c="dimmed">
        You stay signed in here, and are signed out everywhere else.
      </Text>
    </FormDialog>
  )
}

/** Shows nothing to someone who signed in with a token. */
export function AccountMenu() {
  const [opened, { open, close }] = useDisclosure()
  if (!useSession(false).data?.has_password) return null
  return (
    <>
      <Button variant="default" leftSection={<IconKey size={16} />} onClick={open}>
        Change password
      </Button>
      {opened && <ChangePassword onClose={close} />}
    </>
  )
}
