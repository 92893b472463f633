import { IconArrowDown, IconArrowUp, IconQuestionMark } from '@tabler/icons-react'
import { isPlausible, QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import { type ChartLine, isJudged, isResting, limitsAt, type Point } from '../../chart/model.ts'
import { Swatch } from '../../chart/TraceChart.tsx'
import { Tag } from '../../components/badges.tsx'
import { useTime } from '../../format/time.ts'
import { allowed, figure, type Limits, quantityLabel, sideOf } from '../../format/values.ts'
import { useNow } from '../../live/store.ts'
import classes from './tile.module.css'

const SHORT_NAMES: Partial<Record<Quantity, string>> = {
  mould_temp_c: 'Mould',
  oven_temp_c: 'Oven',
  internal_air_temp_c: 'Inside air',
  major_rpm: 'Major axis',
  minor_rpm: 'Minor axis',
  rock_deg: 'Rocking',
  air_temp_c: 'Air',
  rh_pct: 'Humidity',
  surface_temp_c: 'Surface',
  melt_temp_c: 'Melt',
  gas_temp_c: 'Gas',
  plate_temp_c: 'Plate',
  speed_mm_min: 'Speed',
}

/** Names the sensor only where that tells two lines apart. */
export function nameOf(line: ChartLine, lines: ChartLine[]): string {
  const name = SHORT_NAMES[line.quantity] ?? quantityLabel(line.quantity)
  if (!lines.some((other) => other !== line && other.quantity === line.quantity)) return name
  return line.quantity === 'mould_temp_c' ? line.label : `${name} “${line.label}”`
}

/** A reading from a clock that runs far ahead is no more current than an old one. */
export const currentPoint = ({ points, maxGapMs }: ChartLine, now: number): Point | undefined =>
  points.findLast(([ts]) => Math.abs(now - ts) <= maxGapMs)

/** "1.2 to max 225" or "3.5 over max": the distance from the nearer limit. */
function distance(quantity: Quantity, value: number, limits: Limits, terse?: boolean): string | undefined {
  const [limit] = [limits.low, limits.high].filter((each) => each !== undefined).sort((a, b) => Math.abs(a - value) - Math.abs(b - value))
  if (limit === undefined) return undefined
  const side = sideOf(value, limits)
  const size = figure(quantity, Math.abs(value - limit), side ? { high: 0 } : {})
  if (side) return `${size} ${side === 'high' ? 'over max' : 'under min'}`
  const left = `${size} to ${limit === limits.high ? 'max' : 'min'}`
  return terse ? left : `${left} ${Number(limit.toFixed(2))}`
}

/** The band takes the middle 70 % of the scale. */
function Gauge({ value, low, high }: { value: number; low: number; high: number }) {
  const at = Math.min(100, Math.max(0, 15 + (70 * (value - low)) / (high - low || 1)))
  return (
    <div className={classes.gauge} aria-hidden>
      <span style={{ left: `${at}%` }} />
    </div>
  )
}

interface Props {
  line: ChartLine
  name: string
  /** Whether this is also the key to a chart. */
  drawn?: boolean
  /** Leaves out the limit itself, for which a moulder's tile has no room. */
  terse?: boolean
  /** Said of a value that has no limit now. */
  unlimited?: string
}

/** A line's newest value and its distance from the limit. One that is older than the line's gap is not shown at all. */
export function Value({ line, name, drawn, terse, unlimited = 'Not judged' }: Props) {
  const now = useNow()
  const { roughly } = useTime()
  const { quantity } = line
  const [point, last] = [currentPoint(line, now), line.points.at(-1)]
  const value = point && isPlausible(quantity, point[1]) ? point[1] : undefined
  const at = point?.[0] ?? now
  const resting = isResting(line, at)
  const limits = resting ? {} : limitsAt(line.bands.filter(isJudged), at)
  const isAdvisory = line.bands.some(({ advisory, from, to }) => advisory && from <= at && at <= to)
  const { low, high } = limits
  const side = value === undefined ? undefined : sideOf(value, limits)
  const Arrow = side === 'high' ? IconArrowUp : IconArrowDown
  return (
    <div className={classes.value} data-outside={side} title={`${name} ${allowed(quantity, limits)}`}>
      <div className={classes.name}>
        {drawn && <Swatch colour={line.colour} />}
        <span>{name}</span>
        {side && <Arrow size="1.3em" stroke={3} role="img" aria-label={`too ${side}`} style={{ marginLeft: 'auto' }} />}
      </div>
      {value === undefined ? (
        <>
          <div className={classes.missing}>
            <Tag tone={(low ?? high) === undefined ? 'quiet' : 'caution'} icon={IconQuestionMark}>
              {point ? 'Faulty' : 'No data'}
            </Tag>
          </div>
          <div className={classes.margin}>{last ? `Last ${roughly(last[0])}` : allowed(quantity, limits)}</div>
        </>
      ) : (
        <>
          <div className={classes.figure}>
            {figure(quantity, value, limits)} <small>{QUANTITIES[quantity].unit}</small>
          </div>
          {low !== undefined && high !== undefined && <Gauge value={value} low={low} high={high} />}
          <div className={classes.margin}>
            {distance(quantity, value, limits, terse) ?? (resting ? 'At rest' : isAdvisory ? 'Advisory' : unlimited)}
          </div>
        </>
      )}
    </div>
  )
}
