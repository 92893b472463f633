import type { Core } from '../core.ts'

export interface Notifier {
  close(): Promise<void>
}

export function startNotifier(_core: Core): Notifier {
  return { close: async () => {} }
}
