import { Text } from '@mantine/core'
import type { CycleProgress } from '../../../rules/cycle-progress.ts'
import type { RunSummary } from '../../../rules/finding.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { path } from '../../api/client.ts'
import { asDeviation, isJudged, isTwoSided } from '../../chart/model.ts'
import { TraceChart } from '../../chart/TraceChart.tsx'
import { StatusBadge, VerdictBadge } from '../../components/badges.tsx'
import { ErrorNote } from '../../components/feedback.tsx'
import { stopwatch, useTime } from '../../format/time.ts'
import { assetName, label } from '../../format/values.ts'
import { phaseMarks, shownWindow, useRunLines } from '../../live/run-lines.ts'
import { useLive, useNow } from '../../live/store.ts'
import { PhaseClock } from './PhaseClock.tsx'
import { usePolled } from './polled.ts'
import { Note, Row, RunLink, Tile } from './Tile.tsx'
import classes from './tile.module.css'
import { nameOf, Value } from './Value.tsx'

const vesselOf = ({ vessel, id }: RunSummary): string => (vessel ? `Vessel ${vessel}` : `Run ${id}`)

const Heading = ({ run, name = vesselOf(run) }: { run: RunSummary; name?: string }) => (
  <Row>
    <RunLink run={run.id}>{name}</RunLink>
    <VerdictBadge verdict={run.verdict} />
  </Row>
)

const Charge = ({ status, weighed_kg, approved_kg, shot }: NonNullable<CycleProgress['charge']>) => (
  <Row>
    <span>
      {shot ? `Shot ${shot}` : 'Charge'} <b>{weighed_kg === null ? 'not weighed' : `${Number(weighed_kg.toFixed(3))} kg`}</b>, recipe{' '}
      {approved_kg} kg
    </span>
    {status !== 'pass' && <StatusBadge status={status} />}
  </Row>
)

/** `brief` leaves out the chart of plain temperatures, whose band is too thin to see from far away. */
function Cycle({ asset, run, brief }: { asset: Asset; run: RunSummary; brief?: boolean }) {
  const now = useNow()
  const progress = usePolled<CycleProgress>(path`/runs/${run.id}/progress`)
  const { lines, error } = useRunLines(run)
  const temperatures = lines.filter(({ quantity }) => QUANTITIES[quantity].unit === '°C')
  // With approved curves to show, other temperatures would only squeeze the scale.
  const judged = temperatures.filter(({ bands }) => bands.some((band) => isJudged(band) && isTwoSided(band)))
  const drawn = (judged.length ? judged : temperatures).map((line, colour) => ({ ...line, colour, label: nameOf(line, lines) }))
  const advisory = temperatures.filter(
    (line) => judged.length > 0 && !judged.includes(line) && line.bands.some(({ advisory, to }) => advisory && to >= now),
  )
  const undrawn = [...advisory, ...lines.filter((line) => !temperatures.includes(line) && line.quantity !== 'powder_kg')]
  const window = shownWindow(run, drawn, now)
  const name = assetName(asset)
  return (
    <>
      <Heading run={run} />
      <PhaseClock run={run} end={progress?.phase_end} />
      {progress?.against_heating?.slice(0, 1).map((reason) => (
        <Text key="heating" size="sm" fw={600} c="var(--hw-caution)">
          {reason}
        </Text>
      ))}
      <ErrorNote error={error} />
      <div className={classes.values}>
        {drawn.map((line) => (
          <Value key={line.label} line={line} name={line.label} drawn terse />
        ))}
        {undrawn.map((line) => (
          <Value key={nameOf(line, lines)} line={line} name={nameOf(line, lines)} terse />
        ))}
      </div>
      {progress?.charge && <Charge {...progress.charge} />}
      <div className={classes.chart}>
        {brief && judged.length > 0 ? (
          <TraceChart label={`${name}: °C from the approved curve`} lines={drawn.map(asDeviation)} window={window} height={84} />
        ) : (
          <TraceChart label={`${name}: °C against the approved band`} lines={drawn} window={window} marks={phaseMarks(run)} height={170} />
        )}
      </div>
    </>
  )
}

function Seam({ run }: { run: RunSummary }) {
  const now = useNow()
  const { lines, error } = useRunLines(run)
  const inWps = lines.filter(({ bands }) => bands.length > 0)
  const phase = run.phases.at(-1)
  return (
    <>
      <Heading run={run} />
      <Note>
        Seam {run.seam ?? 'not named'} · Welder {run.welder ?? 'not named'} · {phase ? label(phase.name) : 'Welding'}&nbsp;
        {stopwatch(now - Date.parse(phase?.started_at ?? run.started_at))}
      </Note>
      <ErrorNote error={error} />
      <div className={classes.values}>
        {(inWps.length ? inWps : lines).map((line) => (
          <Value key={nameOf(line, lines)} line={line} name={nameOf(line, lines)} />
        ))}
      </div>
    </>
  )
}

function Idle({ last, work }: { last: RunSummary | undefined; work: string }) {
  const { roughly } = useTime()
  return (
    <>
      <div className={classes.phase}>Idle</div>
      <Note>{last?.ended_at ? `Last ${work} ended ${roughly(last.ended_at)}` : `No ${work} yet`}</Note>
      {/* The verdict is this run's alone, and must not read as the whole vessel's. */}
      {last && <Heading run={last} name={last.vessel ? `${label(work)} of ${last.vessel}` : undefined} />}
    </>
  )
}

/** A moulder or a welding station: an asset that holds one run at a time. */
export function MachineTile({ asset, brief }: { asset: Asset; brief?: boolean }) {
  const run = useLive('runs').find((each) => each.asset === asset.id)
  const moulder = asset.kind === 'moulder'
  return (
    <Tile asset={asset}>
      {!run || run.ended_at ? (
        <Idle last={run} work={moulder ? 'cycle' : 'seam'} />
      ) : moulder ? (
        <Cycle key={run.id} asset={asset} run={run} brief={brief} />
      ) : (
        <Seam key={run.id} run={run} />
      )}
    </Tile>
  )
}
