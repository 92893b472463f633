import { ActionIcon, Group } from '@mantine/core'
import { useDocumentTitle } from '@mantine/hooks'
import { IconTrendingUp, IconX } from '@tabler/icons-react'
import { useRef } from 'react'
import { Link } from 'wouter'
import { type Alarm, isActive, isUnacked, wantsAttention } from '../../../rules/alarm.ts'
import { AlarmSound } from '../../components/AlarmSound.tsx'
import { PriorityBadge, Tag } from '../../components/badges.tsx'
import { useTime } from '../../format/time.ts'
import { useReloadAfterUpgrade } from '../../live/reload.ts'
import { useLive, useNow } from '../../live/store.ts'
import { ThemeSwitch } from '../../shell/Header.tsx'
import { Floor } from '../live/Floor.tsx'
import { isWarning, rankOf } from '../live/Tile.tsx'
import { useFitted, useWakeLock } from './unattended.ts'
import classes from './wall.module.css'

const MOST_ALARMS = 3

function AlarmLine({ alarm }: { alarm: Alarm }) {
  const { recent } = useTime()
  const asset = useLive('assets').find(({ id }) => id === alarm.asset)
  const [active, unacked] = [isActive(alarm.state), isUnacked(alarm.state)]
  return (
    <li data-calling={active && wantsAttention(alarm) && (isWarning(alarm) ? 'warning' : alarm.priority)}>
      {isWarning(alarm) ? (
        <Tag tone={active ? 'caution' : 'quiet'} icon={IconTrendingUp}>
          Warning
        </Tag>
      ) : (
        <PriorityBadge priority={alarm.priority} over={!active || Boolean(alarm.shelved)} />
      )}
      <span className={classes.message}>
        <b>{asset?.name ?? alarm.asset}:</b> {alarm.message}
      </span>
      <small>
        {recent(alarm.raised_at)} · {!active && 'Cleared · '}
        {alarm.shelved && 'Shelved · '}
        {unacked ? 'Not acknowledged' : `Acknowledged by ${alarm.acked_by}`}
      </small>
    </li>
  )
}

function summary(count: number, online: boolean): string {
  if (!online) return 'Alarms not known'
  if (count === 0) return 'No open alarms'
  return `${count} open ${count === 1 ? 'alarm' : 'alarms'}${count > MOST_ALARMS ? `, the worst ${MOST_ALARMS} shown` : ''}`
}

function Clock() {
  const { time, timezone } = useTime()
  return (
    <time className="figures" title={timezone}>
      {time(useNow())}
    </time>
  )
}

export default function WallPage() {
  const frame = useRef<HTMLDivElement>(null)
  const online = useLive('online')
  const alarms = useLive('alarms').toSorted((a, b) => Number(isActive(b.state)) - Number(isActive(a.state)) || rankOf(a) - rankOf(b))
  useDocumentTitle('Wall screen · Hullwatch')
  useWakeLock()
  useReloadAfterUpgrade()
  useFitted(frame)
  return (
    <div className={classes.wall}>
      <div className={classes.top}>
        <h1>Hullwatch · {useLive('site')}</h1>
        <b role="status">{summary(alarms.length, online)}</b>
        <Group gap="xs" wrap="nowrap">
          <Clock />
          <AlarmSound />
          <ThemeSwitch />
          <ActionIcon component={Link} href="/" variant="default" size="lg" aria-label="Leave the wall screen">
            <IconX size={18} />
          </ActionIcon>
        </Group>
      </div>
      {alarms.length > 0 && (
        <ul className={classes.alarms} aria-label="Alarms">
          {alarms.slice(0, MOST_ALARMS).map((alarm) => (
            <AlarmLine key={alarm.id} alarm={alarm} />
          ))}
        </ul>
      )}
      <div ref={frame} className={classes.frame}>
        <div>
          <Floor brief />
        </div>
      </div>
    </div>
  )
}
