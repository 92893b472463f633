import { setFlagsFromString } from 'node:v8'

/**
 * A message lives until its commit, which V8 takes for a long life: it starts making messages in the old heap, where they are
 * dear to collect. And with so little surviving, the helper threads of a young collection cost more than they save.
 */
export function tuneCollector(): void {
  setFlagsFromString('--no-allocation-site-pretenuring')
  setFlagsFromString('--no-parallel-scavenge')
}
