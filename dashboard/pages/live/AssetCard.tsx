import { Box, Card, Group, Stack, Text, Title } from '@mantine/core'
import { type ReactNode, useId } from 'react'
import { isActive, PRIORITIES } from '../../../rules/alarm.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { PriorityBadge } from '../../components/badges.tsx'
import { assetName } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'

interface Props {
  asset: Asset
  details: string[]
  badge?: ReactNode
  children: ReactNode
}

/** An asset's frame, which shows the priority of its worst active alarm. */
export function AssetCard({ asset, details, badge, children }: Props) {
  const id = useId()
  const active = useLive('alarms').filter((alarm) => alarm.asset === asset.id && isActive(alarm.state))
  const worst = PRIORITIES.find((priority) => active.some((alarm) => alarm.priority === priority))
  return (
    <Card component="article" aria-labelledby={id} data-alarmed={worst === 'critical' || worst === 'high'}>
      <Stack gap="xs" h="100%">
        <Group gap="xs" justify="space-between" align="flex-start" wrap="nowrap">
          <Box miw={0}>
            <Title order={3} id={id}>
              {assetName(asset)}
            </Title>
            {details.map((detail) => (
              <Text key={detail} size="xs" c="dimmed">
                {detail}
              </Text>
            ))}
          </Box>
          <Stack gap={4} align="flex-end">
            {badge}
            {worst && <PriorityBadge priority={worst} />}
          </Stack>
        </Group>
        {children}
      </Stack>
    </Card>
  )
}
