import { Card, Group, Stack, Text } from '@mantine/core'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'
import { Hash, SaveButton } from './pieces.tsx'
import { saveJson } from './save.ts'

interface SignedHead {
  seq: number
  hash: string
  signed_at: string
  signature: string
  fingerprint: string
}

const PARTS = { hash: 'Hash', fingerprint: "The key's fingerprint", signature: 'Signature' } as const

export function ChainHead() {
  const { dateTime } = useTime()
  return (
    <Loaded query={useApi<SignedHead>('/chain')}>
      {(head) => (
        <Card maw={760}>
          <Stack gap="sm">
            <Text fw={600}>
              Entry {head.seq}, signed {dateTime(head.signed_at)}
            </Text>
            <Text size="sm">
              Each entry's hash covers the one before it, so this one stands for the whole log so far. Keep a copy away from the yard.
              Whoever holds the key could rewrite the log and sign it anew, but this entry would then have another hash than your copy.
            </Text>
            {Object.entries(PARTS).map(([part, title]) => (
              <div key={part}>
                <Text size="xs" c="dimmed">
                  {title}
                </Text>
                <Hash>{head[part as keyof typeof PARTS]}</Hash>
              </div>
            ))}
            <Group>
              <SaveButton onClick={() => saveJson(`chain-head-${head.seq}.json`, head)}>Download the chain head</SaveButton>
            </Group>
          </Stack>
        </Card>
      )}
    </Loaded>
  )
}
