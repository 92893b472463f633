import { Button, Group, SimpleGrid, Text } from '@mantine/core'
import { useInterval } from '@mantine/hooks'
import { IconMail } from '@tabler/icons-react'
import { useState } from 'react'
import type { Delivery, ShownChannel } from '../../../services/notify/schemas.ts'
import { refresh, useApi } from '../../api/queries.ts'
import { ErrorNote, Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { useLive } from '../../live/store.ts'
import { ChannelCard } from './ChannelCard.tsx'
import { ChannelDialog } from './ChannelDialog.tsx'
import { DeliveryState } from './DeliveryState.tsx'

const POLL_MS = 5000

function DeliveryLog() {
  const { recent } = useTime()
  const [cursor, setCursor] = useState<string>()
  const log = useApi<{ items: Delivery[]; next: string | null }>('/notifications/deliveries', { cursor, limit: 50 })
  const next = log.data?.next
  const outcomeOf = ({ detail, attempts, next_at }: Delivery): string =>
    [detail, attempts > 1 && `${attempts} attempts`, attempts > 0 && next_at && `Next try at ${recent(next_at)}`]
      .filter(Boolean)
      .join(' · ')
  const pager = (
    <Group gap="xs">
      {cursor && (
        <Button variant="default" size="xs" onClick={() => setCursor(undefined)}>
          Newest
        </Button>
      )}
      {next && (
        <Button variant="default" size="xs" onClick={() => setCursor(next)}>
          Older
        </Button>
      )}
    </Group>
  )
  return (
    <Section title="Delivery log" aside={pager}>
      <Loaded query={log}>
        {({ items }) => (
          <DataTable
            label="Deliveries"
            rows={items}
            rowKey={({ id }) => id}
            empty="Nothing has been sent yet."
            columns={[
              { title: 'Time', cell: ({ created_at }) => recent(created_at) },
              {
                title: 'To',
                cell: ({ channel_name, recipient }) => (
                  <>
                    {channel_name}
                    <Text inherit c="dimmed">
                      {recipient}
                    </Text>
                  </>
                ),
              },
              { title: 'Message', cell: ({ subject }) => subject },
              { title: 'State', cell: (delivery) => <DeliveryState {...delivery} /> },
              {
                title: 'Outcome',
                cell: (delivery) => (
                  <Text inherit style={{ overflowWrap: 'anywhere' }}>
                    {outcomeOf(delivery)}
                  </Text>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Section>
  )
}

export default function NotificationsPage() {
  const { data, error } = useApi<{ items: ShownChannel[] }>('/notifications/channels')
  const online = useLive('online')
  useInterval(() => online && void refresh('/notifications'), POLL_MS, { autoInvoke: true })
  const actions = (
    <Group gap="xs">
      <ChannelDialog kind="email" />
      <ChannelDialog kind="webhook" />
    </Group>
  )
  return (
    <Page
      title="Notifications"
      description="Who hears of an alarm away from the screen, and who is next if nobody acknowledges it."
      aside={actions}
    >
      <Section title="Channels">
        <ErrorNote error={error} />
        {data?.items.length === 0 && (
          <Empty icon={IconMail} title="No channels yet">
            Alarms show only on the dashboard until you add e-mail or a webhook.
          </Empty>
        )}
        <SimpleGrid cols={{ base: 1, lg: 2 }}>
          {data?.items.map((channel) => (
            <ChannelCard key={channel.id} channel={channel} />
          ))}
        </SimpleGrid>
      </Section>
      <DeliveryLog />
    </Page>
  )
}
