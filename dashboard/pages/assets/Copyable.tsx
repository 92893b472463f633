import { Button, Code, Group, Stack, Text } from '@mantine/core'
import { useClipboard } from '@mantine/hooks'
import { useRef } from 'react'

/** Text to paste elsewhere. Over plain HTTP a browser gives no clipboard, so the text is also selected. */
export function Copyable({ label, text }: { label: string; text: string }) {
  const clipboard = useClipboard()
  const code = useRef<HTMLElement>(null)
  function copy(): void {
    if (code.current) getSelection()?.selectAllChildren(code.current)
    clipboard.copy(text)
  }
  return (
    <Stack component="figure" aria-label={label} gap={2} m={0} miw={0}>
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <Code ref={code} flex={1} p={6} style={{ overflowWrap: 'anywhere' }}>
          {text}
        </Code>
        <Button variant="default" size="xs" flex="none" aria-label={`Copy: ${label}`} onClick={copy}>
          {clipboard.error ? 'Press Ctrl+C' : clipboard.copied ? 'Copied' : 'Copy'}
        </Button>
      </Group>
    </Stack>
  )
}
