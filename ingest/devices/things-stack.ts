import { refuse } from '../refuse.ts'
import type { DeviceFormat } from './device.ts'
import { holds, openedAt } from './payload.ts'

const DECODED = 'uplink_message.decoded_payload'

export const thingsStack: DeviceFormat = {
  recognises: (_topic, fields) => holds(fields, 'uplink_message'),
  timePaths: ['received_at', 'uplink_message.received_at'],
  read(fields) {
    if (holds(fields, DECODED)) return openedAt(fields, DECODED)
    // An uplink with no payload is the device talking to its network.
    if (!fields.some(({ path }) => path === 'uplink_message.frm_payload')) return holds(fields, 'end_device_ids') ? undefined : fields
    return refuse('the uplink has no decoded_payload: give the device an uplink payload formatter in The Things Stack')
  },
  topicProblem: (topic) => (topic.endsWith('/up') ? undefined : 'must end in /up, as v3/<application>/devices/<device>/up does'),
  housekeeping: /^v3\/[^/]+\/devices\/[^/]+\/(?:join$|down\/|service\/|location\/)/,
}
