import { Box, Card, Group, Stack, Text, Title } from '@mantine/core'
import { type ReactNode, useId } from 'react'
import { isActive, PRIORITIES } from '../../../rules/alarm.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { PriorityBadge } from '../../components/badges.tsx'
import { assetName } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'

interface Props {
  asset: Asset
  subtitle: ReactNode
  badge?: ReactNode
  children: ReactNode
}

/** An asset's frame, which shows the priority of its worst active alarm. */
export function AssetCard({ asset, subtitle, badge, children }: Props) {
  const id = useId()
  const active = useLive('alarms').filter((alarm) => alarm.asset === asset.id && isActive(alarm.state))
  const worst = PRIORITIES.find((priority) => active.some((alarm) => alarm.priority === priority))
  return (
    <Card component="article" aria-labelledby={id} data-alarmed={worst === 'critical' || worst === 'high'}>
      <Stack gap="xs" h="100%">
        <Box>
          <Group gap="xs">
            <Title order={3} id={id} mr="auto" miw={0}>
              {assetName(asset)}
            </Title>
            {worst && <PriorityBadge priority={worst} />}
            {badge}
          </Group>
          <Text size="sm" c="dimmed">
            {subtitle}
          </Text>
        </Box>
        {children}
      </Stack>
    </Card>
  )
}
