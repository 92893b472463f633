import type { Core } from '../core.ts'

export function watchTrends(_core: Core): () => void {
  return () => {}
}
