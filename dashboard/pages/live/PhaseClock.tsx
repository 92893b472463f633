import { IconAlarm, IconCheck, IconClockExclamation } from '@tabler/icons-react'
import type { CycleProgress } from '../../../rules/cycle-progress.ts'
import type { RunSummary } from '../../../rules/finding.ts'
import { Tag } from '../../components/badges.tsx'
import { stopwatch, useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { useNow } from '../../live/store.ts'
import { Note, Row } from './Tile.tsx'
import classes from './tile.module.css'

interface Span {
  from: number
  earliest: number
  latest: number
  now: number
}

function TimeLeft({ earliest, latest, now }: Span) {
  if (now > latest) return <Tag tone="bad" icon={IconClockExclamation}>{`Overrun by ${stopwatch(now - latest)}`}</Tag>
  if (now >= earliest) return <Tag tone="caution" icon={IconAlarm}>{`End within ${stopwatch(latest - now)}`}</Tag>
  return <b>{stopwatch((earliest + latest) / 2 - now)} left</b>
}

/** For a stage in which the mould may wait. */
const MayEnd = ({ inMs }: { inMs: number }) =>
  inMs > 0 ? (
    <b>{stopwatch(inMs)} left</b>
  ) : (
    <Tag tone="normal" icon={IconCheck}>
      Ready
    </Tag>
  )

function Track({ from, earliest, latest, now }: Span) {
  const share = (at: number): string => `${Math.min(100, Math.max(0, (100 * (at - from)) / (latest - from)))}%`
  return (
    <div className={classes.track} aria-hidden>
      <span style={{ width: share(now) }} />
      <i style={{ left: share(earliest) }} />
    </div>
  )
}

/** The current phase, and the time left against the window in which it may end. */
export function PhaseClock({ run, end }: { run: RunSummary; end: CycleProgress['phase_end'] | undefined }) {
  const now = useNow()
  const { time } = useTime()
  const phase = run.phases.at(-1)
  const from = Date.parse(phase?.started_at ?? run.started_at)
  const own = end?.phase === phase?.name ? end : undefined
  const span = own?.earliest && own.latest ? { from, now, earliest: Date.parse(own.earliest), latest: Date.parse(own.latest) } : undefined
  return (
    <div>
      <div className={classes.phase}>
        <b>{phase ? label(phase.name) : 'Charging'}</b>
        {span ? (
          <TimeLeft {...span} />
        ) : own?.earliest ? (
          <MayEnd inMs={Date.parse(own.earliest) - now} />
        ) : (
          <span>for {stopwatch(now - from)}</span>
        )}
      </div>
      {span && <Track {...span} />}
      {own && (
        <Row>
          {own.earliest && <Note>{stopwatch(now - from)} so far</Note>}
          <Note>
            {span
              ? `End ${time(span.earliest)} to ${time(span.latest)}`
              : own.earliest
                ? `End from ${time(own.earliest)}`
                : label(own.until ?? '')}
          </Note>
        </Row>
      )}
    </div>
  )
}
