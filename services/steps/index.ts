import type { Decoded } from '../../ingest/message.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import type { Core } from '../core.ts'
import { takeStep } from './cycle.ts'
import { takeWeight } from './scale.ts'
import { dropState } from './states.ts'

/** Turns PLC step tags and scale values into the events of runs. */
export class StepTags {
  readonly #core: () => Core

  /** It starts jobs, which takes the whole core, and the core's intake needs it first. */
  constructor(core: () => Core) {
    this.#core = core
  }

  /** Returns the new events, which are already recorded: each value must meet the runs as the one before left them. */
  take(tags: Decoded['tags'], actor: string): AssetEvent[] {
    if (tags.length === 0) return []
    const core = this.#core()
    const live = tags.filter(({ retained }) => !retained).sort((a, b) => a.ts - b.ts)
    return core.db.transaction(() =>
      live.flatMap((tag) => {
        const binding = core.yard.bindings.get(tag.binding)
        return binding ? (tag.kind === 'step' ? takeStep : takeWeight)(core, binding, tag, tag.actor ?? actor) : []
      }),
    )
  }

  /** What a tag did while nothing followed it is unknown, so it starts afresh if it is followed again. */
  bindingChanged(id: string): void {
    const { db, yard } = this.#core()
    const binding = yard.bindings.get(id)
    if (!binding?.steps || binding.retired) dropState(db, id, 'step')
    if (!binding?.weighing || binding.retired) dropState(db, id, 'weight')
  }
}
