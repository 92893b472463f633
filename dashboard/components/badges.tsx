import {
  type Icon,
  IconAlertOctagon,
  IconAlertSquare,
  IconAlertTriangle,
  IconBan,
  IconCheck,
  IconCircleMinus,
  IconFlag,
  IconHandStop,
  IconInfoCircle,
  IconProgress,
  IconQuestionMark,
  IconRosetteDiscountCheck,
  IconSignature,
  IconThumbUp,
  IconTool,
  IconTrash,
  IconX,
} from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Priority } from '../../rules/alarm.ts'
import type { Status, Verdict } from '../../rules/finding.ts'
import type { VESSEL_STATES, VESSEL_VERDICTS } from '../../rules/vessel/facts.ts'
import { label } from '../format/values.ts'
import classes from './badges.module.css'

export type Tone = 'quiet' | 'normal' | 'caution' | 'urgent' | 'bad'
type Look = { tone: Tone; icon: Icon }

/** A state told three ways at once, by word, shape and colour, so that it never rests on colour alone. */
export function Tag({ tone, icon: Shape, children }: Look & { children: ReactNode }) {
  return (
    <span className={`${classes.tag} ${classes[tone]}`}>
      <Shape size="1.15em" stroke={2.4} aria-hidden />
      {children}
    </span>
  )
}

const STATUSES: Record<Status, Look> = {
  pass: { tone: 'normal', icon: IconCheck },
  warn: { tone: 'caution', icon: IconAlertTriangle },
  fail: { tone: 'bad', icon: IconX },
  unknown: { tone: 'caution', icon: IconQuestionMark },
  pending: { tone: 'quiet', icon: IconProgress },
  waived: { tone: 'quiet', icon: IconCircleMinus },
}

const VERDICTS: Record<Verdict, Look> = {
  conforming: STATUSES.pass,
  nonconforming: STATUSES.fail,
  incomplete: STATUSES.unknown,
  in_progress: STATUSES.pending,
  aborted: { tone: 'normal', icon: IconBan },
}

type VesselState = (typeof VESSEL_STATES)[number]
type VesselVerdict = (typeof VESSEL_VERDICTS)[number]

const STATES_OF_VESSELS: Record<VesselState, Look> = {
  in_production: STATUSES.pending,
  on_hold: { tone: 'urgent', icon: IconHandStop },
  ready: { tone: 'normal', icon: IconThumbUp },
  released: { tone: 'normal', icon: IconRosetteDiscountCheck },
  scrapped: { tone: 'quiet', icon: IconTrash },
}

const VERDICTS_OF_VESSELS: Record<VesselVerdict, Look> = {
  ...VERDICTS,
  repaired: { tone: 'caution', icon: IconTool },
  conceded: { tone: 'caution', icon: IconSignature },
}

const PRIORITIES: Record<Priority, Look> = {
  critical: { tone: 'bad', icon: IconAlertOctagon },
  high: { tone: 'urgent', icon: IconAlertTriangle },
  medium: { tone: 'caution', icon: IconAlertSquare },
  low: { tone: 'normal', icon: IconInfoCircle },
}

export const StatusBadge = ({ status }: { status: Status }) => <Tag {...STATUSES[status]}>{label(status)}</Tag>
export const VerdictBadge = ({ verdict }: { verdict: Verdict }) => <Tag {...VERDICTS[verdict]}>{label(verdict)}</Tag>

export const VesselVerdictBadge = ({ verdict }: { verdict: VesselVerdict }) => <Tag {...VERDICTS_OF_VESSELS[verdict]}>{label(verdict)}</Tag>

/** A flagged vessel must never read as plainly released. */
export function VesselStateBadge({ state, flagged }: { state: VesselState; flagged?: boolean }) {
  if (flagged)
    return (
      <Tag tone="bad" icon={IconFlag}>
        {label(state)}, flagged
      </Tag>
    )
  return <Tag {...STATES_OF_VESSELS[state]}>{label(state)}</Tag>
}

/** `over` takes the colour away from an alarm whose cause has gone. */
export function PriorityBadge({ priority, over }: { priority: Priority; over?: boolean }) {
  const { tone, icon } = PRIORITIES[priority]
  return (
    <Tag tone={over ? 'quiet' : tone} icon={icon}>
      {label(priority)}
    </Tag>
  )
}
