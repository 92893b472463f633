import { useQuery } from '@tanstack/react-query'
import type { Role, SignedIn, User } from '../../services/api/wire.ts'
import { ApiError, api } from './client.ts'
import { queryClient, SESSION_KEY } from './queries.ts'

async function whoAmI(): Promise<SignedIn | null> {
  try {
    return await api.get<SignedIn>('/session')
  } catch (error) {
    if (error instanceof ApiError && (error.status === 401 || error.status === 403)) return null
    throw error
  }
}

/** The signed-in user, or null. It keeps asking while the service is down, so that a wall screen comes back by itself. */
export const useSession = (enabled: boolean) =>
  useQuery({ queryKey: SESSION_KEY, queryFn: whoAmI, enabled, staleTime: Number.POSITIVE_INFINITY, retry: true, retryDelay: 2000 })

/** What one user has fetched is never shown to the next. */
function become(user: User | null): void {
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION_KEY[0] })
  queryClient.setQueryData(SESSION_KEY, user)
}

async function enter(route: string, credentials: object): Promise<void> {
  await api.post(route, credentials)
  await queryClient.cancelQueries({ queryKey: SESSION_KEY })
  const user = await whoAmI()
  if (!user) throw new Error('The browser did not keep the session. Allow cookies for this address and try again.')
  become(user)
}

export const signIn = (credentials: { token: string } | { name: string; password: string }): Promise<void> => enter('/session', credentials)

/** Creates the first administrator and signs them in. */
export const setUp = (first: { code: string; name: string; password: string }): Promise<void> => enter('/setup', first)

export async function signOut(): Promise<void> {
  await api.delete('/session')
  become(null)
}

/** Takes the token out of a `#token=` link, so that it stays neither in the address bar nor in the tab's history. */
export function takeLinkToken(): string | null {
  const token = new URLSearchParams(location.hash.slice(1)).get('token')
  if (token) history.replaceState(null, '', location.pathname + location.search)
  return token
}

/** The code of a `#setup=` link. It stays in the address until it is used, so that the page can be reloaded. */
export const linkSetupCode = (): string | null => new URLSearchParams(location.hash.slice(1)).get('setup')

/** An administrator may do whatever any role may. */
export const hasRole = (user: User, roles: readonly Role[]): boolean => user.role === 'admin' || roles.includes(user.role)
