import { isPlausible, type Quantity } from '../../rules/quantities.ts'
import type { Trace } from '../../rules/reading.ts'
import type { RunFacts } from '../../rules/run.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import type { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import type { Message } from '../stream.ts'
import { lotsOf, type Machine } from './machines.ts'

export interface Played {
  facts: RunFacts
  traces: Trace[]
}

/** One simulated cycle as the rules see it. As in ingest, an implausible value is no reading. */
export function played(messages: Message[], machine: Machine, recipe: MouldingRecipe): Played {
  const events: AssetEvent[] = []
  const series = new Map<string, Trace & { ts: number[]; values: number[] }>()
  for (const message of messages) {
    const { asset, ts } = message
    if (message.channel === 'events') {
      events.push({ ...message.body, asset, ts })
      continue
    }
    const { sensor, ...values } = message.body
    for (const [quantity, value] of Object.entries(values) as [Quantity, number][]) {
      if (!isPlausible(quantity, value)) continue
      const trace = series.get(`${quantity} ${sensor}`) ?? { asset, sensor, quantity, ts: [], values: [] }
      series.set(`${quantity} ${sensor}`, trace)
      trace.ts.push(ts)
      trace.values.push(value)
    }
  }
  const { run: id = '', asset = '' } = events[0] ?? {}
  const facts: RunFacts = {
    id,
    timezone: 'UTC',
    asset: { id: asset, kind: 'moulder' },
    events,
    lots: lotsOf(machine),
    recipe: { ...recipe, revision: 1 },
  }
  return { facts, traces: [...series.values()] }
}
