import { useMutation, useQuery } from '@tanstack/react-query'
import { useRef, useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import { api, path, type Query } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'

/** After an entry its button stands for the next ply, phase or job, which the second half of a double tap must not reach. */
const REST_MS = 1000
const POLL_MS = 5000

interface Sending {
  route: string
  body: object
}

/** crypto.randomUUID is missing on plain HTTP, which a shop's network often is. */
const newRequestId = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-')

/** Posts one entry at a time. An entry that failed keeps its `request_id`, so sending it again records it once even if the first got through. */
export function useEntry<Answer>({ named = true } = {}) {
  const [busy, setBusy] = useState(false)
  const sending = useRef(false)
  const unanswered = useRef<{ content: string; request_id: string }>(undefined)
  const { mutateAsync, error } = useMutation({ mutationFn: ({ route, body }: Sending) => api.post<Answer>(route, body) })

  function hold(held: boolean): void {
    sending.current = held
    setBusy(held)
  }

  async function send(route: string, body: object, onDone?: (answer: Answer) => void): Promise<void> {
    if (sending.current) return
    hold(true)
    const content = JSON.stringify([route, body])
    if (unanswered.current?.content !== content) unanswered.current = { content, request_id: newRequestId() }
    const answer = await mutateAsync({ route, body: named ? { ...body, request_id: unanswered.current.request_id } : body }).catch(
      () => undefined,
    )
    if (answer !== undefined) {
      unanswered.current = undefined
      onDone?.(answer)
    }
    const refreshed = Promise.all(['/jobs', '/runs/', '/manual-readings'].map((prefix) => refresh(prefix)))
    if (answer !== undefined) await refreshed
    setTimeout(() => hold(false), answer === undefined ? 0 : REST_MS)
  }

  return { send, busy, error }
}

export function useRunEvent({ id, asset }: RunSummary) {
  const { send, ...state } = useEntry()
  return {
    ...state,
    record: (event: object, onDone?: () => void) => void send(path`/assets/${asset}/events`, { ...event, run: id }, onDone),
  }
}

/** For answers that change with the clock and the readings, of which no push tells. */
export function usePolled<Answer>(route: string, query: Query = {}, every_ms = POLL_MS) {
  return useQuery({ queryKey: [route, query], queryFn: () => api.get<Answer>(route, query), refetchInterval: every_ms })
}
