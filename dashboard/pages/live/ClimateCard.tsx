import { Box, Text } from '@mantine/core'
import { STANDING_RULES } from '../../../rules/catalogue/index.ts'
import { flat } from '../../../rules/curve.ts'
import { ASSET_QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { StandingRule } from '../../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../../rules/run.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import { LineValue } from '../../chart/LineValue.tsx'
import type { ChartLine } from '../../chart/model.ts'
import { TraceChart } from '../../chart/TraceChart.tsx'
import { ErrorNote } from '../../components/feedback.tsx'
import { assetName, KIND_LABELS, quantityLabel } from '../../format/values.ts'
import { useLive, useNow } from '../../live/store.ts'
import { useTraces } from '../../live/traces.ts'
import { AssetCard } from './AssetCard.tsx'
import classes from './live.module.css'
import { ZonePanel } from './ZonePanel.tsx'

export const CLIMATE_HOURS = 3

type Watched = Pick<StandingRule, 'quantity' | 'range'>

/** What an asset must keep at all times. A room that no rule limits still shows its air temperature. */
export function conditionsOf(asset: Asset): Watched[] {
  const rules = STANDING_RULES.filter(({ kinds }) => kinds.includes(asset.kind))
  const measured: readonly Quantity[] = ASSET_QUANTITIES[asset.kind]
  return rules.length === 0 && measured.includes('rh_pct') ? [{ quantity: 'air_temp_c', range: () => ({}) }] : rules
}

/** The sensors that should measure a quantity, and any others that do. */
function useSensors(asset: Asset, quantity: Quantity): string[] {
  const listed = (asset.sensors ?? []).filter(({ quantities }) => quantities?.includes(quantity) ?? true).map(({ id }) => id)
  const heard = [...useLive('latest').values()].filter((reading) => reading.asset === asset.id && reading.quantity === quantity)
  const sensors = [...new Set([...listed, ...heard.map(({ sensor }) => sensor)])]
  return sensors.length ? sensors : ['main']
}

function Condition({ asset, rule }: { asset: Asset; rule: Watched }) {
  const now = useNow()
  const { quantity } = rule
  const keys = useSensors(asset, quantity).map((sensor) => ({ asset: asset.id, sensor, quantity }))
  const { traces, error } = useTraces(keys, { lastMs: CLIMATE_HOURS * HOUR_MS })
  const { low, high } = rule.range(asset)
  const curve = (limit: number | undefined) => (limit === undefined ? undefined : flat(limit))
  const bands = (low ?? high) === undefined ? [] : [{ from: 0, to: Number.POSITIVE_INFINITY, low: curve(low), high: curve(high) }]
  const lines = traces.map(({ sensor, points, thinnedToMs }, colour): ChartLine => {
    const gapS = asset.sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S.lamination
    return { label: sensor, quantity, points, bands, colour, maxGapMs: Math.max(gapS * SECOND_MS, thinnedToMs) }
  })
  const to = Math.ceil(now / MINUTE_MS + 1) * MINUTE_MS
  return (
    <div className={classes.condition}>
      <Box>
        <Text size="sm" fw={600} mb={2}>
          {quantityLabel(quantity)}
        </Text>
        <div className={classes.values}>
          {lines.map((line) => (
            <LineValue key={line.label} line={line} name={`Sensor “${line.label}”`} at={now} drawn />
          ))}
        </div>
      </Box>
      <ErrorNote error={error} />
      <TraceChart
        label={`${assetName(asset)}: ${quantityLabel(quantity)} against its limits`}
        lines={lines}
        window={{ from: to - CLIMATE_HOURS * HOUR_MS, to }}
        height={96}
      />
    </div>
  )
}

export const ClimateCard = ({ asset }: { asset: Asset }) => (
  <AssetCard asset={asset} details={[KIND_LABELS[asset.kind]]}>
    {asset.kind === 'lamination_zone' && <ZonePanel zone={asset.id} />}
    <div className={classes.conditions}>
      {conditionsOf(asset).map((rule) => (
        <Condition key={rule.quantity} asset={asset} rule={rule} />
      ))}
    </div>
  </AssetCard>
)
