import { Group, Text } from '@mantine/core'

/** `compact` drops the name on a phone, where the header has no room for it. */
export const Brand = ({ compact }: { compact?: boolean }) => (
  <Group gap="xs" wrap="nowrap" flex="none">
    <img src="/logo.svg" alt="" width={28} height={28} />
    <Text fw={700} size="lg" lts={-0.3} visibleFrom={compact ? 'xs' : undefined}>
      Hullwatch
    </Text>
  </Group>
)
