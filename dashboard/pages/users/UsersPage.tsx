import { Box, Card, Group, Text } from '@mantine/core'
import { IconBan, IconKey, IconPlus, IconUsers } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import type { TokenInfo } from '../../../services/auth/tokens.ts'
import type { UserInfo } from '../../../services/auth/users.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { useLive } from '../../live/store.ts'
import { ROLES } from './access.tsx'
import { AddToken, RevokeToken } from './TokenDialogs.tsx'
import { AddUser, EditUser, ResetPassword } from './UserDialogs.tsx'

type Dialogs = { show(dialog: ReactNode): void; close(): void }

const Rows = ({ children }: { children: ReactNode }) => (
  <Card padding={0}>
    <Box component="ul" m={0} mt={-1} p={0}>
      {children}
    </Box>
  </Card>
)

function Row({ holder, note, children }: { holder: UserInfo | TokenInfo; note?: ReactNode; children: ReactNode }) {
  const { date } = useTime()
  const reach = holder.role === 'device' ? ` for ${holder.assets?.join(', ') ?? 'all assets'}` : ''
  return (
    <Group component="li" px="md" py="sm" gap="xs" style={{ borderTop: '1px solid var(--hw-line)', overflowWrap: 'anywhere' }}>
      <Box flex="1 1 180px" miw={0}>
        <Group gap="xs">
          <Text fw={600}>{holder.name}</Text>
          {note}
        </Group>
        <Text size="sm" c="dimmed">
          {ROLES[holder.role].label}
          {reach} · since {date(holder.created_at)}
        </Text>
      </Box>
      <Group gap="xs">{children}</Group>
    </Group>
  )
}

const Add = (props: { onClick(): void; children: string }) => <ActionButton leftSection={<IconPlus size={16} aria-hidden />} {...props} />

const RowAction = ({ label, of, onClick }: { label: string; of: string; onClick(): void }) => (
  <ActionButton variant="default" aria-label={`${label}: ${of}`} onClick={onClick}>
    {label}
  </ActionButton>
)

function UserRow({ user, show, close }: Dialogs & { user: UserInfo }) {
  const isMe = useLive('user').name === user.name
  const note = user.disabled ? (
    <Tag tone="quiet" icon={IconBan}>
      Disabled
    </Tag>
  ) : (
    isMe && <Text c="dimmed">(you)</Text>
  )
  return (
    <Row holder={user} note={note}>
      {!isMe && <RowAction label="Reset password" of={user.name} onClick={() => show(<ResetPassword user={user} onClose={close} />)} />}
      <RowAction label="Edit" of={user.name} onClick={() => show(<EditUser user={user} onClose={close} />)} />
    </Row>
  )
}

function Users({ show, close }: Dialogs) {
  const users = useApi<{ items: UserInfo[] }>('/users')
  return (
    <Section title="Users" aside={<Add onClick={() => show(<AddUser onClose={close} />)}>Add a user</Add>}>
      <Loaded query={users}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty icon={IconUsers} title="No users yet">
              Give each person their own name and password, so that the record shows who did what.
            </Empty>
          ) : (
            <Rows>
              {items.map((user) => (
                <UserRow key={user.id} user={user} show={show} close={close} />
              ))}
            </Rows>
          )
        }
      </Loaded>
    </Section>
  )
}

function Tokens({ show, close }: Dialogs) {
  const tokens = useApi<{ items: TokenInfo[] }>('/tokens')
  return (
    <Section title="Tokens" aside={<Add onClick={() => show(<AddToken onClose={close} />)}>Make a token</Add>}>
      <Loaded query={tokens}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty icon={IconKey} title="No tokens yet">
              Each PLC, gateway, wall screen and script needs one.
            </Empty>
          ) : (
            <Rows>
              {items.map((token) => (
                <Row key={token.id} holder={token}>
                  <RowAction label="Revoke" of={token.name} onClick={() => show(<RevokeToken token={token} onClose={close} />)} />
                </Row>
              ))}
            </Rows>
          )
        }
      </Loaded>
    </Section>
  )
}

export default function UsersPage() {
  const [dialog, show] = useState<ReactNode>()
  const close = (): void => show(undefined)
  return (
    <Page title="Users and tokens" description="People sign in with a password. Devices, wall screens and scripts use a token.">
      <Box display="grid" style={{ gridTemplateColumns: 'repeat(auto-fit, minmax(min(100%, 520px), 1fr))', gap: 24 }}>
        <Users show={show} close={close} />
        <Tokens show={show} close={close} />
      </Box>
      {dialog}
    </Page>
  )
}
