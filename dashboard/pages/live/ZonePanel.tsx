import { IconAlertTriangle, IconCheck, IconClock, IconHandStop } from '@tabler/icons-react'
import { MINUTE_MS } from '../../../rules/time.ts'
import type { Cure, ZoneStatus } from '../../../rules/zone-status.ts'
import { path } from '../../api/client.ts'
import { Tag } from '../../components/badges.tsx'
import { useTime } from '../../format/time.ts'
import { usePolled } from './polled.ts'
import { Note, Row, RunLink } from './Tile.tsx'
import classes from './tile.module.css'

const MOST_CURES = 4

const STAGES: Record<Cure['stage'], string> = { lay_up: 'Lay-up', curing: 'Curing', holding: 'Holding', may_leave: 'Time served' }

/** A time to wait for is rounded up, so that acting on the minute shown is never too early. */
function useNotBefore(): (at: string) => string {
  const { day, minute } = useTime()
  return (at) => {
    const ts = Math.ceil(Date.parse(at) / MINUTE_MS) * MINUTE_MS
    return `${day(ts)}, ${minute(ts)}`
  }
}

function Readiness({ safe_to_start, safe_at }: ZoneStatus) {
  const notBefore = useNotBefore()
  if (safe_to_start)
    return (
      <Tag tone="normal" icon={IconCheck}>
        Safe to start laminating
      </Tag>
    )
  if (safe_at)
    return (
      <Tag tone="caution" icon={IconClock}>
        Wait: safe to start {notBefore(safe_at)}
      </Tag>
    )
  return (
    <Tag tone="urgent" icon={IconHandStop}>
      Do not start laminating
    </Tag>
  )
}

function DewPoint({ dew_point_margin_k, dew_point_status }: ZoneStatus) {
  if (dew_point_margin_k === null) return <Note>Dew-point margin not known</Note>
  const margin = `Dew-point margin ${dew_point_margin_k.toFixed(1)} K`
  if (dew_point_status === 'pass') return <Note>{margin}</Note>
  const wet = dew_point_status === 'fail'
  return <Tag tone={wet ? 'bad' : 'caution'} icon={IconAlertTriangle}>{`${margin}: ${wet ? 'condensation' : 'low'}`}</Tag>
}

function CureLine({ run, vessel, stage, cure_left_h, may_leave_at }: Cure) {
  const notBefore = useNotBefore()
  const left = {
    lay_up: '',
    curing: `, ${Math.ceil(cure_left_h * 10) / 10} h left`,
    holding: ` to ${notBefore(may_leave_at)}`,
    may_leave: '',
  }
  return (
    <Row>
      <RunLink run={run}>{vessel ?? run}</RunLink>
      <span title={`May leave ${notBefore(may_leave_at)}`}>{STAGES[stage] + left[stage]}</span>
    </Row>
  )
}

/** Whether lay-up may start in a zone, and how long each moulding in it must stay. */
export function ZonePanel({ zone }: { zone: string }) {
  const status = usePolled<ZoneStatus>(path`/zones/${zone}/status`)
  if (!status) return <Note>Not known whether it is safe to start</Note>
  const { reasons, cures } = status
  return (
    <>
      <Row>
        <Readiness {...status} />
        <DewPoint {...status} />
      </Row>
      {reasons.length > 0 && <Note>{reasons[0] + (reasons.length > 1 ? ` (and ${reasons.length - 1} more)` : '')}</Note>}
      {cures.length > 0 && (
        <div className={classes.cure}>
          {cures.slice(0, MOST_CURES).map((cure) => (
            <CureLine key={cure.run} {...cure} />
          ))}
          {cures.length > MOST_CURES && `and ${cures.length - MOST_CURES} more`}
        </div>
      )}
    </>
  )
}
