import type { Subject } from '../../../services/trace/schemas.ts'

export const KINDS: Record<Subject['kind'], string> = {
  sample: 'Sample',
  lot: 'Lot',
  welder: 'Welder',
  mould: 'Mould',
  recipe: 'Recipe',
  asset: 'Asset',
  vessel: 'Vessel',
}

export type TraceParams = Record<string, string | number | undefined>

export function traceAddress(params: TraceParams): string {
  const given = Object.entries(params).flatMap(([name, value]) => (value === undefined || value === '' ? [] : [[name, String(value)]]))
  return `/trace?${new URLSearchParams(given)}`
}

/** A scanner types a label's whole link. Whichever host that names, its subject is looked for here. */
export function scannedSubject(text: string): TraceParams | undefined {
  try {
    const { protocol, pathname, searchParams } = new URL(text)
    if (!protocol.startsWith('http')) return undefined
    const vessel = /\/vessels\/([^/]+)$/.exec(pathname)?.[1]
    if (vessel) return { vessel: decodeURIComponent(vessel) }
    return pathname.endsWith('/trace') ? Object.fromEntries(searchParams) : undefined
  } catch {
    return undefined
  }
}
