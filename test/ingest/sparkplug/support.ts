import proto from 'sparkplug-payload/lib/sparkplugPayloadProto.js'
import { YARD } from '../../support/yard.ts'

export const { Payload } = proto.org.eclipse.tahu.protobuf
export const encode = (body) => Buffer.from(Payload.encode(body).finish())

export const BINDING = {
  id: 'hall-plc',
  format: 'sparkplug',
  topic: 'spBv1.0/yard/+/edge/hall',
  asset: 'layup-hall',
  sensor: 'bench',
  values: [
    { path: 'Air', quantity: 'air_temp_c', unit: 'c' },
    { path: 'Humidity', quantity: 'rh_pct' },
  ],
}
export const yardWith = (...bindings) => ({ ...YARD, bindings })
export const topic = (type, device = 'hall') => `spBv1.0/yard/${type}/edge${type.startsWith('D') ? `/${device}` : ''}`
export const stored = (core, quantity = 'air_temp_c') =>
  core.readings.traces('layup-hall', { from: 0, to: Infinity }, [quantity]).flatMap(({ values }) => Array.from(values))
export const reasons = (core) => core.rejects.list({ limit: 100 }).items.map(({ reason }) => reason)
export const absent = (core) => [...(core.monitor.absences.on('layup-hall')?.keys() ?? [])]
