import { Anchor, Button, Code, PasswordInput, Text, TextInput } from '@mantine/core'
import { useForm } from '@mantine/form'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { signIn } from '../api/session.ts'
import { ErrorNote } from '../components/feedback.tsx'
import { Gate } from './Gate.tsx'

const FIELD = { size: 'md', required: true, withAsterisk: false }

export function SignIn({ linkError }: { linkError: Error | null }) {
  const [byToken, setByToken] = useState(linkError !== null)
  const form = useForm({ initialValues: { name: '', password: '', token: '' } })
  const attempt = useMutation({ mutationFn: signIn })
  const submit = form.onSubmit(({ name, password, token }) => attempt.mutate(byToken ? { token: token.trim() } : { name, password }))

  function switchWay(): void {
    attempt.reset()
    setByToken(!byToken)
  }

  return (
    <Gate title="Sign in" onSubmit={submit}>
      {byToken ? (
        <PasswordInput label="Access token" autoComplete="off" autoFocus {...FIELD} {...form.getInputProps('token')} />
      ) : (
        <>
          <TextInput label="Name" autoComplete="username" autoCapitalize="none" autoFocus {...FIELD} {...form.getInputProps('name')} />
          <PasswordInput label="Password" autoComplete="current-password" {...FIELD} {...form.getInputProps('password')} />
        </>
      )}
      <ErrorNote error={attempt.isIdle && byToken ? linkError : attempt.error} />
      <Button type="submit" size="md" loading={attempt.isPending}>
        Sign in
      </Button>
      <Anchor component="button" type="button" size="sm" underline="always" py={4} onClick={switchWay}>
        {byToken ? 'Use a name and password' : 'Use a token'}
      </Anchor>
      <Text size="sm" c="dimmed">
        Lost your password? Ask an administrator, or run <Code style={{ whiteSpace: 'nowrap' }}>hullwatch user reset</Code> on the server.
        On a new installation, open the link that the service printed when it started.
      </Text>
    </Gate>
  )
}
