import type { Problem, Refusal } from '../../rules/schemas/problems.ts'
import type { Snapshot } from './snapshot.ts'

/** Heavy work, as the default export of a module under `services/`. It runs off the main thread, and yields only as fast as it is read. */
export type Task<Input = never, Piece = unknown> = (input: Input, store: () => Snapshot) => AsyncGenerator<Piece> | Generator<Piece>

export type Order = { id: number } & ({ do: 'start'; module: string; input: unknown } | { do: 'next' } | { do: 'stop' })

export type Answer = { id: number } & (
  | { piece: unknown }
  | { done: true }
  | { refusal: { kind: Refusal['kind']; cause: string | Problem[] } }
  | { error: Error }
)
