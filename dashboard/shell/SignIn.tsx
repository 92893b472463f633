import { Button, Card, Center, Code, PasswordInput, Stack, Text, Title } from '@mantine/core'
import { useDocumentTitle, useInputState } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { signIn } from '../api/session.ts'
import { ErrorNote } from '../components/feedback.tsx'
import { Brand } from './Brand.tsx'

export function SignIn({ linkError }: { linkError: Error | null }) {
  useDocumentTitle('Sign in · Hullwatch')
  const [token, setToken] = useInputState('')
  const attempt = useMutation({ mutationFn: signIn })
  return (
    <Center component="main" mih="100dvh" p="md">
      <Card w="100%" maw={420} padding="xl">
        <form
          onSubmit={(event) => {
            event.preventDefault()
            attempt.mutate({ token: token.trim() })
          }}
        >
          <Stack>
            <Brand />
            <Title order={1}>Sign in</Title>
            <PasswordInput label="Access token" size="md" value={token} onChange={setToken} required withAsterisk={false} autoFocus />
            <ErrorNote error={attempt.isIdle ? linkError : attempt.error} />
            <Button type="submit" size="md" loading={attempt.isPending}>
              Sign in
            </Button>
            <Text size="sm" c="dimmed">
              No token? Ask your administrator, or make one on the server:
            </Text>
            <Code block mt={-8}>
              {'hullwatch token create --role admin \\\n  --name NAME --data DIR'}
            </Code>
          </Stack>
        </form>
      </Card>
    </Center>
  )
}
