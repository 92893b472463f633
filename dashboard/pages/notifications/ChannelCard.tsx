import { Card, Group, Stack, Text, Title } from '@mantine/core'
import { IconCircleMinus } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { Delivery, ShownChannel, TestResult } from '../../../services/notify/schemas.ts'
import { api, path } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { ChannelDialog, priorityWords } from './ChannelDialog.tsx'
import { DeliveryState } from './DeliveryState.tsx'

function Outcome({ what, delivery }: { what: string; delivery: Delivery }) {
  const { recent } = useTime()
  const { recipient, tried_at, created_at, detail } = delivery
  return (
    <Group gap="xs" wrap="nowrap">
      <DeliveryState {...delivery} />
      <Text size="sm" flex={1}>
        {what}
        {recipient && ` to ${recipient}`} at {recent(tried_at ?? created_at)}. {detail}
      </Text>
    </Group>
  )
}

export function ChannelCard({ channel }: { channel: ShownChannel }) {
  const { name, assets, last } = channel
  const route = path`/notifications/channels/${channel.id}`
  const test = useMutation({ mutationFn: () => api.post<TestResult>(`${route}/test`), onSettled: () => refresh('/notifications') })
  const steps: { after_min: number; to?: string[] }[] = channel.steps
  const tested = test.data?.deliveries ?? []
  return (
    <Card component="article" aria-label={name} style={{ overflowWrap: 'anywhere' }}>
      <Stack gap="xs">
        <Group justify="space-between">
          <Group gap="xs">
            <Title order={3}>{name}</Title>
            {!channel.enabled && (
              <Tag tone="quiet" icon={IconCircleMinus}>
                Switched off
              </Tag>
            )}
          </Group>
          <Group gap="xs">
            <ActionButton size="xs" loading={test.isPending} onClick={() => test.mutate()}>
              Send a test
            </ActionButton>
            <ChannelDialog kind={channel.kind} channel={channel} />
            <FormDialog
              compact
              button="Remove"
              title={`Remove ${name}`}
              size="md"
              initial={{}}
              submitLabel="Remove"
              save={() => api.delete(route)}
            >
              <Text size="sm">Its waiting messages are cancelled. The delivery log is kept.</Text>
            </FormDialog>
          </Group>
        </Group>
        <Text size="sm" c="dimmed">
          {channel.kind === 'email' ? `E-mail through ${channel.host}:${channel.port}` : `Webhook to ${channel.origin}`} ·{' '}
          {priorityWords(channel.min_priority)}
          {channel.warnings && ', with trend warnings'} · {assets.length > 0 ? assets.join(', ') : 'Every asset'}
        </Text>
        <div>
          {steps
            .toSorted((a, b) => a.after_min - b.after_min)
            .map((step) => (
              <Text key={step.after_min} size="sm">
                {step.after_min > 0 ? `Unacknowledged after ${step.after_min} min` : 'At once'}
                {step.to && `: ${step.to.join(', ')}`}
              </Text>
            ))}
        </div>
        <Stack gap={4} role="status">
          {tested.map((delivery) => (
            <Outcome key={delivery.id} what="Test" delivery={delivery} />
          ))}
          {last && !tested.some(({ id }) => id === last.id) && <Outcome what="Last message" delivery={last} />}
        </Stack>
        <ErrorNote error={test.error} />
      </Stack>
    </Card>
  )
}
