import { notifications } from '@mantine/notifications'
import { useMutation } from '@tanstack/react-query'
import type { Replayed } from '../../../services/connect/replay.ts'
import { api } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { ActionButton } from '../../components/feedback.tsx'
import { counted } from '../../forms/days.ts'

interface Which {
  id?: number
  topic?: string
}

/** Replays to the end and says what came of it. It does not throw: whatever was saved before it stays saved. */
export async function replay(...all: Which[]): Promise<void> {
  const sum = { replayed: 0, failed: 0, readings: 0 }
  let cursor: string | undefined
  try {
    for (const which of all)
      do {
        const part = await api.post<Replayed>('/rejects/replay', { ...which, cursor })
        for (const name of ['replayed', 'failed', 'readings'] as const) sum[name] += part[name]
        cursor = part.next ?? undefined
      } while (cursor)
    const rest = sum.failed > 0 ? ` ${sum.failed} still rejected: see the reasons.` : ''
    notifications.show({ message: `Replayed ${counted(sum.replayed, 'message')}: ${counted(sum.readings, 'new reading')}.${rest}` })
  } catch (error) {
    notifications.show({ title: 'The replay stopped', message: error instanceof Error ? error.message : String(error), autoClose: false })
  }
}

export function ReplayButton({ which, label, children = 'Replay' }: { which: Which; label?: string; children?: string }) {
  const { mutate, isPending } = useMutation({ mutationFn: () => replay(which), onSettled: () => refresh() })
  return (
    <ActionButton variant="default" size="xs" aria-label={label} loading={isPending} onClick={() => mutate()}>
      {children}
    </ActionButton>
  )
}
