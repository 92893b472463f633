import { useQuery } from '@tanstack/react-query'
import { useEffect } from 'react'
import { MINUTE_MS, SECOND_MS } from '../../rules/time.ts'

const RETRY_MS = 5 * SECOND_MS

/** The bundler puts a digest of the whole build in this script's name. */
const buildOf = (page: Document): string | null => page.querySelector('script[type="module"][src]')?.getAttribute('src') ?? null

async function servedBuild(): Promise<string | null> {
  const response = await fetch('/', { cache: 'no-store', signal: AbortSignal.timeout(RETRY_MS) })
  return response.ok ? buildOf(new DOMParser().parseFromString(await response.text(), 'text/html')) : null
}

/** Reloading while the service is away would leave the browser's own error page, which never recovers. Returns the way to cancel. */
export function reloadWhenServed(): () => void {
  const timer = setInterval(async () => {
    if (await servedBuild().catch(() => null)) location.reload()
  }, RETRY_MS)
  return () => clearInterval(timer)
}

/** Looks after each reconnect, and now and then, whether the service has another dashboard than this one. */
export function useReloadAfterUpgrade(): void {
  const { data: served } = useQuery({ queryKey: ['/'], queryFn: servedBuild, refetchInterval: 10 * MINUTE_MS })
  useEffect(() => (served && served !== buildOf(document) ? reloadWhenServed() : undefined), [served])
}
