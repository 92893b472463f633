import { Button, Text, TextInput } from '@mantine/core'
import { isNotEmpty, useForm } from '@mantine/form'
import { useMutation } from '@tanstack/react-query'
import { useLocation } from 'wouter'
import { setUp } from '../api/session.ts'
import { ErrorNote } from '../components/feedback.tsx'
import { Gate } from './Gate.tsx'
import { NewPassword, NO_PASSWORD, PASSWORD_CHECKS } from './NewPassword.tsx'

/** Where the one-time link leads. */
export function FirstAdmin({ code, onLeave }: { code: string; onLeave(): void }) {
  const [, navigate] = useLocation()
  const form = useForm({
    initialValues: { name: '', ...NO_PASSWORD },
    validate: { name: isNotEmpty('Enter your name'), ...PASSWORD_CHECKS },
  })
  const attempt = useMutation({
    mutationFn: setUp,
    onSuccess() {
      navigate('/start', { replace: true })
      onLeave()
    },
  })
  return (
    <Gate title="Welcome" onSubmit={form.onSubmit(({ name, password }) => attempt.mutate({ code, name, password }))}>
      <Text size="sm" c="dimmed">
        Create this yard's first administrator. The record credits what you do to this name.
      </Text>
      <TextInput label="Your name" size="md" autoComplete="username" autoFocus {...form.getInputProps('name')} />
      <NewPassword form={form} />
      <ErrorNote error={attempt.error} />
      <Button type="submit" size="md" loading={attempt.isPending}>
        Create administrator
      </Button>
      {attempt.isError && (
        <Button variant="default" onClick={onLeave}>
          Sign in instead
        </Button>
      )}
    </Gate>
  )
}
