import { useQuery } from '@tanstack/react-query'
import { SECOND_MS } from '../../../rules/time.ts'
import { api } from '../../api/client.ts'
import { serviceNow, useLive, useNow } from '../../live/store.ts'

const REFRESH_MS = 3 * SECOND_MS
const TOO_OLD_MS = 5 * REFRESH_MS

/** A route that changes with no event to announce it. An answer that could not be renewed is withdrawn: an old "safe" must not stay up. */
export function usePolled<Answer>(route: string): Answer | undefined {
  const online = useLive('online')
  const now = useNow()
  const { data, error } = useQuery({
    queryKey: [route, 'polled'],
    queryFn: async () => ({ askedAt: serviceNow(), answer: await api.get<Answer>(route) }),
    refetchInterval: REFRESH_MS,
    enabled: online,
  })
  return online && !error && data && now - data.askedAt < TOO_OLD_MS ? data.answer : undefined
}
