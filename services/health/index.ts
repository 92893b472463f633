import type { Context } from '../api/context.ts'

export function watchHealth(_parts: Pick<Context, 'core' | 'transport' | 'influx'>): () => void {
  return () => {}
}
