import { judge } from '../../rules/judge.ts'
import { isPlausible, type Quantity } from '../../rules/quantities.ts'
import { YardDocument } from '../../rules/schemas/yard.ts'
import type { Message } from '../../simulators/stream.ts'
import { tracesOf } from '../support/yard.ts'

/** Judges the first run among the messages. As in ingest, an impossible value is no reading. */
export function judged(messages: Message[], yard: YardDocument) {
  const { assets, lots, recipes, welders } = YardDocument.parse(yard)
  const readings = messages
    .filter(({ channel }) => channel === 'readings')
    .flatMap(({ ts, asset, body: { sensor, ...values } }) =>
      Object.entries(values).map(([quantity, value]) => ({ ts, asset, sensor, quantity: quantity as Quantity, value })),
    )
    .filter(({ quantity, value }) => isPlausible(quantity, value))
  const events = messages.filter(({ channel }) => channel === 'events').map(({ ts, asset, body }) => ({ ts, asset, ...body }))
  const [start] = events
  const recipe = recipes.find(({ id }) => id === start.recipe)
  const facts = {
    id: start.run,
    timezone: 'UTC',
    asset: assets.find(({ id }) => id === start.asset),
    oven: assets.find(({ id }) => id === recipe.cure?.oven),
    events: events.filter(({ run }) => run === start.run),
    lots: lots.filter(({ id }) => start.lots.includes(id)),
    welder: welders?.find(({ id }) => id === start.welder),
    recipe: { ...recipe, revision: 1 },
  }
  return judge(facts, tracesOf(readings))
}

export const amiss = ({ findings }) => Object.fromEntries(findings.filter(({ status }) => status !== 'pass').map((f) => [f.rule, f.status]))
