import type { Decoded } from '../../ingest/message.ts'
import { plcNoGo, plcUnmapped } from '../../rules/catalogue/standing/plc.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import type { Core } from '../core.ts'
import { type Followed, takeStep } from './cycle.ts'
import { takeWeight } from './scale.ts'
import { dropState, readState } from './states.ts'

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
    const { db, yard, alarms } = this.#core()
    const binding = yard.bindings.get(id)
    if (!binding?.weighing || binding.retired) dropState(db, id, 'weight')
    if (!binding || (binding.steps && !binding.retired)) return
    const run = readState<Followed>(db, binding, 'step')?.run
    if (run !== undefined) alarms.clear({ rule: plcNoGo.id, asset: binding.asset, run }, Date.now())
    alarms.clear({ rule: plcUnmapped.id, asset: binding.asset, run: null }, Date.now(), (cause) => cause === id)
    dropState(db, id, 'step')
  }
}
