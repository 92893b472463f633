import { Box, Card, Group, Stack, Text, Title } from '@mantine/core'
import { useDocumentTitle } from '@mantine/hooks'
import type { Icon } from '@tabler/icons-react'
import { type ReactNode, useId } from 'react'

interface Titled {
  title: string
  /** Sits at the far end of the heading's line: buttons, a badge, a count. */
  aside?: ReactNode
  children: ReactNode
}

/** The frame of every page: its heading, which also names the browser's tab. */
export function Page({ title, description, aside, children }: Titled & { description?: ReactNode }) {
  useDocumentTitle(`${title} · Hullwatch`)
  return (
    <Stack gap="md">
      <Group justify="space-between" align="flex-end">
        <Box miw={0}>
          <Title order={1}>{title}</Title>
          {description && (
            <Text size="sm" c="dimmed" component="div">
              {description}
            </Text>
          )}
        </Box>
        {aside}
      </Group>
      {children}
    </Stack>
  )
}

export function Section({ title, aside, children }: Titled) {
  const id = useId()
  return (
    <Stack component="section" gap="xs" aria-labelledby={id} miw={0}>
      <Group justify="space-between" mih={30}>
        <Title order={2} id={id}>
          {title}
        </Title>
        {aside}
      </Group>
      {children}
    </Stack>
  )
}

/** Says why there is nothing here, and what would change that. */
export function Empty({ icon: Shape, title, children }: { icon: Icon; title: string; children?: ReactNode }) {
  return (
    <Card py="xl">
      <Stack align="center" gap={4} ta="center">
        <Shape size={32} stroke={1.5} color="var(--hw-muted)" aria-hidden />
        <Text fw={600}>{title}</Text>
        <Text size="sm" c="dimmed" maw={480} component="div">
          {children}
        </Text>
      </Stack>
    </Card>
  )
}
