import { Text } from '@mantine/core'
import { IconScale } from '@tabler/icons-react'
import type { ScaleEntry, ScaleView } from '../../../services/steps/scale.ts'
import { path } from '../../api/client.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { useEntry, usePolled } from './entry.ts'

const POLL_MS = 1000

/** Shows nothing on a moulder with no scale. */
export function FromScale({ run, into = {} }: { run: string; into?: ScaleEntry }) {
  const route = path`/runs/${run}/scale`
  const { data } = usePolled<ScaleView>(route, {}, POLL_MS)
  const { send, busy, error } = useEntry({ named: false })
  if (!data?.scale) return null
  const { kg, refusal, automatic } = data
  return (
    <>
      <ActionButton
        variant="default"
        leftSection={<IconScale aria-hidden />}
        disabled={busy || !!refusal}
        onClick={() => void send(route, into)}
      >
        {refusal ? 'Take from the scale' : `Take ${kg} kg from the scale`}
      </ActionButton>
      <Text c="dimmed" aria-live="polite">
        {refusal ? `${refusal}.` : 'The scale has settled.'}
        {automatic && ' A settled load is recorded by itself when it is lifted off, so do not type it in.'}
      </Text>
      <ErrorNote error={error} />
    </>
  )
}
