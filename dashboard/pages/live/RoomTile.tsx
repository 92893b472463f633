import { STANDING_RULES } from '../../../rules/catalogue/index.ts'
import { flat } from '../../../rules/curve.ts'
import { ASSET_QUANTITIES } from '../../../rules/quantities.ts'
import type { Reading } from '../../../rules/reading.ts'
import type { StandingRule } from '../../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../../rules/run.ts'
import { type Asset, servedDuring } from '../../../rules/schemas/asset.ts'
import { dayOf, SECOND_MS } from '../../../rules/time.ts'
import type { ChartLine } from '../../chart/model.ts'
import { stopwatch } from '../../format/time.ts'
import { useLive, useNow } from '../../live/store.ts'
import { useRunLimits } from './run-limits.ts'
import { Row, RunLink, Tile } from './Tile.tsx'
import classes from './tile.module.css'
import { currentPoint, nameOf, Value } from './Value.tsx'
import { ZonePanel } from './ZonePanel.tsx'

type Watched = Pick<StandingRule, 'quantity' | 'range'>

/** What an asset must keep at all times. One that no standing rule limits still shows its temperature. */
function conditionsOf(asset: Asset): Watched[] {
  const rules = STANDING_RULES.filter(({ kinds }) => kinds.includes(asset.kind))
  return rules.length > 0 ? rules : [{ quantity: ASSET_QUANTITIES[asset.kind][0], range: () => ({}) }]
}

/** A line for each sensor that should measure a quantity, and for any other while its reading is current. */
function linesOf(asset: Asset, { quantity, range }: Watched, latest: Reading[], now: number, today: string): ChartLine[] {
  const { low, high } = range(asset)
  const curve = (limit: number | undefined) => (limit === undefined ? undefined : flat(limit))
  const heard = latest.filter((reading) => reading.asset === asset.id && reading.quantity === quantity).sort((a, b) => b.ts - a.ts)
  const lineOf = (sensor: string): ChartLine => ({
    label: sensor,
    quantity,
    colour: 0,
    points: heard.filter((reading) => reading.sensor === sensor).map(({ ts, value }) => [ts, value]),
    bands: [{ from: 0, to: Number.POSITIVE_INFINITY, low: curve(low), high: curve(high) }],
    maxGapMs: (asset.sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S.lamination) * SECOND_MS,
  })
  const listed = (asset.sensors ?? [])
    .filter((sensor) => servedDuring(sensor, today, today) && (sensor.quantities?.includes(quantity) ?? true))
    .map(({ id }) => id)
  const others = heard.map(({ sensor }) => sensor).filter((sensor) => !listed.includes(sensor) && currentPoint(lineOf(sensor), now))
  const sensors = [...listed, ...others.sort()]
  return (sensors.length > 0 ? sensors : [heard[0]?.sensor ?? 'main']).map(lineOf)
}

/** A lamination zone, store, HDPE area or cure oven. */
export function RoomTile({ asset }: { asset: Asset }) {
  const now = useNow()
  const latest = [...useLive('latest').values()]
  const today = dayOf(now, useLive('timezone'))
  const { bands, known } = useRunLimits(asset.id)
  const tightened = (line: ChartLine): ChartLine => {
    const own = bands.filter(({ quantity, sensor = line.label }) => quantity === line.quantity && sensor === line.label)
    return { ...line, bands: [...line.bands, ...own] }
  }
  const lines = conditionsOf(asset)
    .flatMap((condition) => linesOf(asset, condition, latest, now, today))
    .map(tightened)
  const hotCures = asset.kind === 'cure_oven' ? bands.filter(({ from, to }) => from <= now && now <= to) : []
  return (
    <Tile asset={asset}>
      <div className={classes.values}>
        {lines.map((line) => (
          <Value key={nameOf(line, lines)} line={line} name={nameOf(line, lines)} unlimited={known ? undefined : 'Limits not known'} />
        ))}
      </div>
      {hotCures.map(({ run, to }) => (
        <Row key={run.id}>
          <RunLink run={run.id}>{run.vessel ?? run.id}</RunLink>
          <b className="figures">{stopwatch(to - now)} left</b>
        </Row>
      ))}
      {asset.kind === 'lamination_zone' && <ZonePanel zone={asset.id} />}
    </Tile>
  )
}
