import { IconBan, IconCheck, IconProgress, IconRefresh, IconX } from '@tabler/icons-react'
import type { Delivery } from '../../../services/notify/schemas.ts'
import { Tag } from '../../components/badges.tsx'

export function DeliveryState({ state, attempts }: Delivery) {
  if (state === 'sent')
    return (
      <Tag tone="normal" icon={IconCheck}>
        Sent
      </Tag>
    )
  if (state === 'failed')
    return (
      <Tag tone="bad" icon={IconX}>
        Failed
      </Tag>
    )
  if (state === 'cancelled')
    return (
      <Tag tone="quiet" icon={IconBan}>
        Cancelled
      </Tag>
    )
  return attempts > 0 ? (
    <Tag tone="caution" icon={IconRefresh}>
      Retrying
    </Tag>
  ) : (
    <Tag tone="quiet" icon={IconProgress}>
      Sending
    </Tag>
  )
}
