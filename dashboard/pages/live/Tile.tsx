import { IconChartLine, IconTrendingUp } from '@tabler/icons-react'
import { type ReactNode, useId } from 'react'
import { Link } from 'wouter'
import { type Alarm, assetsOf, isActive, PRIORITIES } from '../../../rules/alarm.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { path } from '../../api/client.ts'
import { PriorityBadge } from '../../components/badges.tsx'
import { assetName } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'
import classes from './tile.module.css'

const MOST_ALARMS = 2

export const isWarning = ({ rule }: Alarm): boolean => rule.startsWith('warn.')

export const activeOn = (alarms: Alarm[], asset: Asset): Alarm[] =>
  alarms.filter((alarm) => assetsOf(alarm).includes(asset.id) && isActive(alarm.state))

/** 0 is the worst. A broken limit comes before any warning of one, and a shelved alarm comes last. */
export function rankOf(alarm: Alarm): number {
  if (alarm.shelved) return PRIORITIES.length + 1
  return isWarning(alarm) ? PRIORITIES.length : PRIORITIES.indexOf(alarm.priority)
}

const Warning = ({ alarm }: { alarm: Alarm }) => (
  <p className={classes.warning}>
    <IconTrendingUp size="1.3em" aria-hidden />
    <span>
      <b>Warning:</b> {alarm.message}
    </span>
  </p>
)

/** An asset's frame, with its active alarms and trend warnings. */
export function Tile({ asset, children }: { asset: Asset; children: ReactNode }) {
  const id = useId()
  const active = activeOn(useLive('alarms'), asset).sort((a, b) => rankOf(a) - rankOf(b))
  const alarms = active.filter((alarm) => !isWarning(alarm))
  const warnings = active.filter((alarm) => isWarning(alarm) && !alarm.shelved)
  const calling = alarms.find(({ shelved }) => !shelved)
  const unshown = Math.max(0, alarms.length - MOST_ALARMS) + Math.max(0, warnings.length - MOST_ALARMS)
  return (
    <article className={classes.tile} aria-labelledby={id} data-worst={calling?.priority ?? (warnings[0] && 'warning')}>
      <h3 id={id}>
        <Link href={path`/history?asset=${asset.id}`} title="History">
          {assetName(asset)}
          <IconChartLine size="1em" aria-hidden />
        </Link>
      </h3>
      {alarms.slice(0, MOST_ALARMS).map((alarm) => (
        <p key={alarm.id} className={classes.alarm}>
          <PriorityBadge priority={alarm.priority} over={Boolean(alarm.shelved)} />
          {alarm.shelved ? `${alarm.title} (shelved)` : alarm.title}
        </p>
      ))}
      {warnings.slice(0, MOST_ALARMS).map((alarm) => (
        <Warning key={alarm.id} alarm={alarm} />
      ))}
      {unshown > 0 && <Note>and {unshown} more</Note>}
      {children}
    </article>
  )
}

export const Note = ({ children }: { children: ReactNode }) => <p className={classes.note}>{children}</p>

/** Its children sit at both ends of a line, or under each other where that is too short. */
export const Row = ({ children }: { children: ReactNode }) => <div className={classes.row}>{children}</div>

export const RunLink = ({ run, children }: { run: string; children: ReactNode }) => (
  <Link href={path`/runs/${run}`} className={classes.run}>
    {children}
  </Link>
)
