import { Center, Loader, Stack, Text } from '@mantine/core'
import { useWindowEvent } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { linkSetupCode, signIn, takeLinkToken, useSession } from '../api/session.ts'
import { useConnection } from '../live/store.ts'
import { FirstAdmin } from './FirstAdmin.tsx'
import { Shell } from './Shell.tsx'
import { SignIn } from './SignIn.tsx'

const Connecting = () => (
  <Center component="main" h="100dvh">
    <Stack align="center" role="status">
      <Loader size="sm" />
      <Text c="dimmed">Connecting to Hullwatch…</Text>
    </Stack>
  </Center>
)

const Connected = () => (useConnection() ? <Shell /> : <Connecting />)

export function App() {
  const [linkToken, setLinkToken] = useState(takeLinkToken)
  const [setupCode, setSetupCode] = useState(linkSetupCode)
  const session = useSession(!linkToken)
  const { mutate, reset, error } = useMutation({ mutationFn: signIn, onSettled: () => setLinkToken(null) })
  // A link pasted into a tab that is already on this address does not load the page again.
  useWindowEvent('hashchange', () => {
    setLinkToken(takeLinkToken())
    setSetupCode(linkSetupCode())
  })
  useEffect(() => {
    if (linkToken) mutate({ token: linkToken })
  }, [linkToken, mutate])
  useEffect(() => {
    if (session.data && error) reset()
  }, [session.data, error, reset])

  function leaveSetup(): void {
    history.replaceState(null, '', location.pathname)
    setSetupCode(null)
  }

  if (setupCode) return <FirstAdmin key={setupCode} code={setupCode} onLeave={leaveSetup} />
  if (linkToken || session.data === undefined) return <Connecting />
  return session.data ? <Connected /> : <SignIn linkError={error} />
}
