import { z } from 'zod'
import { spellingsOf } from '../../ingest/units.ts'
import { QUANTITIES, QUANTITY_NAMES } from '../../rules/quantities.ts'
import { Id } from '../../rules/schemas/common.ts'
import { RunEvent } from '../../rules/schemas/event.ts'
import { VERSION } from '../package.ts'
import { AssetStatus } from './status.ts'

const Time = z
  .union([z.string(), z.number()])
  .describe("ISO 8601, or epoch seconds or milliseconds. With no zone it is on the yard's clock")

const quantities = [...spellingsOf(QUANTITY_NAMES)].map(([name, { field }]) => {
  const { label, unit } = QUANTITIES[field]
  return [
    name,
    z
      .number()
      .nullable()
      .optional()
      .describe(name === field ? `${label}, ${unit}` : `${field} in another unit`),
  ]
})
const Readings = z.looseObject({ ts: Time.optional(), sensor: Id.optional(), ...Object.fromEntries(quantities) })
const Event = z.union(RunEvent.options.map((event) => z.looseObject({ ...event.shape, ts: Time })))

const ts = '2026-03-02T01:00:10Z'
const CHANNELS = {
  readings: { action: 'receive', schema: z.union([Readings, z.array(Readings)]), examples: [{ ts, sensor: 'bow', mould_temp_c: 181.5 }] },
  events: {
    action: 'receive',
    schema: z.union([Event, z.array(Event)]),
    examples: [{ type: 'phase.started', ts, run: 'R-1', phase: 'sintering' }],
  },
  status: { action: 'send', schema: AssetStatus, examples: [] },
}

/** The native topics as AsyncAPI 3, from the schemas that read and write them. */
export function asyncApiDocument(): Record<string, unknown> {
  const each = <T>(describe: (name: string, channel: (typeof CHANNELS)[keyof typeof CHANNELS]) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(CHANNELS).map(([name, channel]) => [name, describe(name, channel)]))
  return {
    asyncapi: '3.0.0',
    info: { title: 'Hullwatch over MQTT', version: VERSION },
    defaultContentType: 'application/json',
    channels: each((name, { schema, examples }) => {
      const { $schema: _, ...payload } = z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any' })
      return {
        address: `hullwatch/{site}/{asset}/${name}`,
        parameters: { site: { description: "The service's --site" }, asset: { description: "The asset's id" } },
        messages: { [name]: { payload, examples: examples.map((example) => ({ payload: example })) } },
      }
    }),
    operations: each((name, { action }) => ({
      action,
      channel: { $ref: `#/channels/${name}` },
      bindings: { mqtt: action === 'send' ? { qos: 0, retain: true } : { qos: 1 } },
    })),
  }
}
