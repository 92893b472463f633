import { refuse } from '../refuse.ts'
import type { DeviceFormat } from './device.ts'
import { byName } from './payload.ts'

export const anyJson: DeviceFormat = {
  recognises: (_topic, fields) => fields.some(({ path }) => path !== ''),
  // Stamping a gateway's backlog with the time of receipt would put it in the wrong run.
  timePaths: ['ts', 'timestamp', 'time', 'datetime'],
  read: (fields) =>
    fields[0]?.path === '' ? refuse('expected a JSON object: the format for a bare value is number') : fields.map((field) => byName(field)),
}
