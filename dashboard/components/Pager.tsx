import { Button, Group, Text } from '@mantine/core'

/** For a list that is newest first. `cursors` are those of the pages turned so far. */
export function Pager({ cursors, next, onTurn }: { cursors: string[]; next?: string | null; onTurn(cursors: string[]): void }) {
  if (!next && cursors.length === 0) return null
  return (
    <Group justify="center">
      <Button variant="default" disabled={cursors.length === 0} onClick={() => onTurn(cursors.slice(0, -1))}>
        Newer
      </Button>
      <Text size="sm">Page {cursors.length + 1}</Text>
      <Button variant="default" disabled={!next || next === cursors.at(-1)} onClick={() => next && onTurn([...cursors, next])}>
        Older
      </Button>
    </Group>
  )
}
