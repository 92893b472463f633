import { refuse } from '../refuse.ts'
import type { DeviceFormat } from './device.ts'
import { byName } from './payload.ts'

export const bareNumber: DeviceFormat = {
  recognises: (_topic, [field]) => field?.path === '' && field.value !== '',
  read: ([field], topic) =>
    field?.path === '' ? [byName(field, topic.split('/').at(-1))] : refuse('expected a bare value: the format for JSON is json'),
}
