import { MutationCache, QueryCache, QueryClient, useQuery } from '@tanstack/react-query'
import { ApiError, api, type Query } from './client.ts'

export const SESSION_KEY = ['session']

/** Asks the service who is signed in, which brings up the sign-in page if nobody is. */
export const checkSession = (): Promise<void> => queryClient.invalidateQueries({ queryKey: SESSION_KEY })

/** Fetches again whatever is on screen from routes that start with `prefix`. */
export const refresh = (prefix = '/'): Promise<void> =>
  queryClient.invalidateQueries({ predicate: ({ queryKey }) => String(queryKey[0]).startsWith(prefix) })

function onError(error: Error): void {
  if (error instanceof ApiError && error.status === 401) void checkSession()
}

const isRefusal = (error: Error): boolean => error instanceof ApiError && error.status >= 400 && error.status < 500

// 'always', because a shop's network may have no internet, and because an action must fail at once rather than wait and fire later.
export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError }),
  defaultOptions: {
    queries: { networkMode: 'always', refetchOnWindowFocus: false, retry: (failures, error) => failures < 2 && !isRefusal(error) },
    mutations: { networkMode: 'always' },
  },
})

/** Reads a route, and reads it again after every reconnect. With no route it waits. */
export function useApi<Answer>(route: string | undefined, query: Query = {}) {
  return useQuery({ queryKey: [route, query], queryFn: () => api.get<Answer>(route ?? '', query), enabled: route !== undefined })
}
