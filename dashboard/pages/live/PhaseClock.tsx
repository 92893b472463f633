import { IconAlarm, IconClockExclamation } from '@tabler/icons-react'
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
  const span = end && end.phase === phase?.name && { from, now, earliest: Date.parse(end.earliest), latest: Date.parse(end.latest) }
  return (
    <div>
      <div className={classes.phase}>
        <b>{phase ? label(phase.name) : 'Charging'}</b>
        {span ? <TimeLeft {...span} /> : <span>for {stopwatch(now - from)}</span>}
      </div>
      {span && <Track {...span} />}
      {span && (
        <Row>
          <Note>{stopwatch(now - from)} so far</Note>
          <Note>
            End {time(span.earliest)} to {time(span.latest)}
          </Note>
        </Row>
      )}
    </div>
  )
}
