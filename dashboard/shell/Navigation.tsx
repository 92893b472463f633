import { AppShell, Box, Button, NavLink, ScrollArea, Stack, Text } from '@mantine/core'
import { IconLogout } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { Link, useLocation } from 'wouter'
import { signOut } from '../api/session.ts'
import { ErrorNote } from '../components/feedback.tsx'
import { useLive } from '../live/store.ts'
import { GROUPS, type PageEntry } from '../pages.ts'
import { AccountMenu } from './AccountMenu.tsx'

function Account() {
  const { name, role } = useLive('user')
  const leave = useMutation({ mutationFn: signOut })
  return (
    <Stack gap="xs" p="sm" style={{ borderTop: '1px solid var(--hw-line)' }}>
      <div>
        <Text size="sm" fw={600} truncate>
          {name}
        </Text>
        <Text size="xs" c="dimmed">
          Signed in as {role}
        </Text>
      </div>
      <AccountMenu />
      <ErrorNote error={leave.error} />
      <Button variant="default" leftSection={<IconLogout size={16} />} onClick={() => leave.mutate()}>
        Sign out
      </Button>
    </Stack>
  )
}

export function Navigation({ pages, onPick }: { pages: PageEntry[]; onPick(): void }) {
  const [location] = useLocation()
  const listed = pages.filter(({ icon }) => icon)
  const [current] = listed
    .filter(({ path }) => location === path || location.startsWith(`${path}/`))
    .sort((a, b) => b.path.length - a.path.length)
  const groups = GROUPS.map((name) => ({ name, members: listed.filter(({ group }) => group === name) })).filter(
    ({ members }) => members.length,
  )
  return (
    <>
      <AppShell.Section grow component={ScrollArea} type="auto" scrollbarSize={6} px="xs">
        {groups.map(({ name, members }) => (
          <Box key={name} mt="sm">
            <Text size="xs" fw={600} c="dimmed" tt="uppercase" lts={0.6} px="sm" mb={4}>
              {name}
            </Text>
            {members.map(({ path, label, icon: Shape }) => (
              <NavLink
                key={path}
                component={Link}
                href={path}
                label={label}
                leftSection={Shape && <Shape size={18} aria-hidden />}
                aria-current={path === current?.path ? 'page' : undefined}
                onClick={onPick}
                py={{ base: 6, lg: 4 }}
                fw={500}
                bdrs="sm"
              />
            ))}
          </Box>
        ))}
      </AppShell.Section>
      <Account />
    </>
  )
}
