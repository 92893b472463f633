import { useSearchParams } from 'wouter'

/** The period, seed and filters live in the address, so that a view can be cited in a report and opened again. */
export function useAuditAddress() {
  const [params, setParams] = useSearchParams()
  function change(changes: Record<string, string>): void {
    const next = new URLSearchParams(window.location.search)
    for (const [name, value] of Object.entries(changes)) value ? next.set(name, value) : next.delete(name)
    setParams(next, { replace: !('tab' in changes) })
  }
  return { read: (name: string): string => params.get(name) ?? '', change }
}
