import { Alert, Code, Group, Loader, Text } from '@mantine/core'
import { useInterval } from '@mantine/hooks'
import { IconAlertTriangle } from '@tabler/icons-react'
import { useState } from 'react'
import type { Reading } from '../../../rules/reading.ts'
import type { StoredReject } from '../../../services/store/rejects.ts'
import { useApi } from '../../api/queries.ts'
import { useTime } from '../../format/time.ts'
import { serviceNow } from '../../live/store.ts'
import { LastValues } from '../assets/SensorTable.tsx'

const POLL_MS = 1500

/** The newest message that was turned down since the page was opened. */
function NewReject() {
  const [since] = useState(serviceNow)
  const { time } = useTime()
  const { data, refetch } = useApi<{ items: StoredReject[] }>('/rejects', { limit: 1 })
  useInterval(() => void refetch({ cancelRefetch: false }), POLL_MS, { autoInvoke: true })
  const reject = data?.items[0]
  if (!reject || Date.parse(reject.received_at) < since) return null
  return (
    <Alert icon={<IconAlertTriangle aria-hidden />} p="sm" style={{ overflowWrap: 'anywhere' }}>
      <b>A message at {time(reject.received_at)} was not understood:</b> {reject.reason}
      <br />
      <Code>{reject.topic}</Code> <Code>{reject.payload.slice(0, 300)}</Code>
    </Alert>
  )
}

export function FirstReading({ readings }: { readings: Reading[] }) {
  if (readings.length > 0) {
    return (
      <Text size="sm" component="div">
        <Text inherit fw={600} role="status">
          A reading has arrived.
        </Text>
        <LastValues readings={readings} />
      </Text>
    )
  }
  return (
    <>
      <Group gap="xs" role="status">
        <Loader size="xs" />
        <Text size="sm">Waiting for a reading…</Text>
      </Group>
      <NewReject />
    </>
  )
}
