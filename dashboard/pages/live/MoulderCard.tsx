import { Group, Text } from '@mantine/core'
import type { RunSummary } from '../../../rules/finding.ts'
import { QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { LineValue } from '../../chart/LineValue.tsx'
import { asDeviation, type ChartLine, isTwoSided } from '../../chart/model.ts'
import { TraceChart } from '../../chart/TraceChart.tsx'
import { VerdictBadge } from '../../components/badges.tsx'
import { ErrorNote } from '../../components/feedback.tsx'
import { stopwatch, useTime } from '../../format/time.ts'
import { assetName, label, quantityLabel } from '../../format/values.ts'
import { phaseMarks, runWindow, shownWindow, useRunLines } from '../../live/run-lines.ts'
import { useLive, useNow } from '../../live/store.ts'
import { AssetCard } from './AssetCard.tsx'
import classes from './live.module.css'

const SHORT_NAMES: Partial<Record<Quantity, string>> = {
  mould_temp_c: 'Mould',
  oven_temp_c: 'Oven',
  internal_air_temp_c: 'Inside air',
  major_rpm: 'Major axis',
  minor_rpm: 'Minor axis',
}

/** Names the sensor only where that tells two lines apart. */
function nameOf(line: ChartLine, lines: ChartLine[]): string {
  const name = SHORT_NAMES[line.quantity] ?? quantityLabel(line.quantity)
  return lines.some((other) => other !== line && other.quantity === line.quantity) ? `${name} · ${line.label}` : name
}

function Progress({ run, now }: { run: RunSummary; now: number }) {
  const { recent } = useTime()
  const { from, to } = runWindow(run)
  const phase = run.phases.at(-1)
  const [state, detail] = run.ended_at
    ? ['Last cycle', `ended ${recent(to)}`]
    : phase
      ? [label(phase.name), stopwatch(now - Date.parse(phase.started_at))]
      : ['Charging', '']
  return (
    <Group justify="space-between" gap="xs" px="xs" py={4} bg="var(--hw-inset)" bdrs="sm" className="figures">
      <Text size="sm">
        <b>{state}</b> {detail}
      </Text>
      <Text size="sm" c="dimmed">
        Cycle {stopwatch((run.ended_at ? to : now) - from)}
      </Text>
    </Group>
  )
}

function Cycle({ asset, run }: { asset: Asset; run: RunSummary }) {
  const now = useNow()
  const { lines, error } = useRunLines(run)
  const temperatures = lines.filter(({ quantity }) => QUANTITIES[quantity].unit === '°C')
  // With approved curves to show, other temperatures would only squeeze the scale.
  const judged = temperatures.filter(({ bands }) => bands.some(isTwoSided))
  const charted = judged.length ? judged : temperatures
  const drawn = charted.map((line, colour) => ({ ...line, colour, label: nameOf(line, lines) }))
  const others = lines.filter((line) => !charted.includes(line) && line.quantity !== 'powder_kg')
  const window = shownWindow(run, drawn, now)
  const at = run.ended_at ? runWindow(run).to : now
  const recipe = run.recipe && `${run.recipe.id}${run.recipe.revision ? ` rev. ${run.recipe.revision}` : ''}`
  return (
    <AssetCard
      asset={asset}
      details={[`Vessel ${run.vessel ?? 'not named'}`, `Recipe ${recipe ?? 'not named'}`]}
      badge={<VerdictBadge verdict={run.verdict} />}
    >
      <Progress run={run} now={now} />
      <ErrorNote error={error} />
      <TraceChart
        label={`${assetName(asset)}: temperatures against the approved band, in °C`}
        lines={drawn}
        window={window}
        marks={phaseMarks(run)}
        height={190}
      />
      {judged.length > 0 && (
        <div>
          <Text size="xs" c="dimmed">
            Distance from the approved curve, °C
          </Text>
          <TraceChart
            label={`${assetName(asset)}: distance from the approved curve, in °C`}
            lines={drawn.map(asDeviation)}
            window={window}
            height={110}
          />
        </div>
      )}
      <div className={classes.values}>
        {drawn.map((line) => (
          <LineValue key={line.label} line={line} name={line.label} at={at} drawn />
        ))}
        {others.map((line) => (
          <LineValue key={nameOf(line, lines)} line={line} name={nameOf(line, lines)} at={at} />
        ))}
      </div>
    </AssetCard>
  )
}

export function MoulderCard({ asset }: { asset: Asset }) {
  const run = useLive('runs').find((each) => each.asset === asset.id)
  if (run) return <Cycle key={run.id} asset={asset} run={run} />
  return (
    <AssetCard asset={asset} details={['Idle']}>
      <Text size="sm" c="dimmed" ta="center" m="auto" py="xl" maw={280}>
        No cycle yet. The first one shows here, against its approved band, as soon as it starts.
      </Text>
    </AssetCard>
  )
}
