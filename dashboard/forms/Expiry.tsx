import { IconClock, IconX } from '@tabler/icons-react'
import { Tag } from '../components/badges.tsx'
import { counted, daysBetween, dayText, useToday } from './days.ts'

const SOON_DAYS = 30

/** A last valid day, marked once it is near or past. */
export function Expiry({ day }: { day: string }) {
  const left = daysBetween(useToday(), day)
  if (left < 0)
    return (
      <Tag tone="bad" icon={IconX}>
        Expired {dayText(day)}
      </Tag>
    )
  if (left > SOON_DAYS) return dayText(day)
  return (
    <>
      {dayText(day)}{' '}
      <Tag tone="caution" icon={IconClock}>
        {left === 0 ? 'Last day' : `${counted(left, 'day')} left`}
      </Tag>
    </>
  )
}
