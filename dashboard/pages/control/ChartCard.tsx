import { Card, Group, Stack, Text, Title } from '@mantine/core'
import type { Chart, Point } from '../../../rules/statistics/schemas.ts'
import { path } from '../../api/client.ts'
import { useTime } from '../../format/time.ts'
import { RowLink } from '../../forms/DataTable.tsx'
import { counted } from '../../forms/days.ts'
import classes from './control.module.css'
import { type Dot, type Level, Plot } from './Plot.tsx'
import { caveats, index, isOutside, numberOn, rangeNotes, toleranceText, valueNotes } from './words.ts'

function levelsOf(chart: Chart): { values: Level[]; ranges: Level[] } {
  const { limits, tolerance } = chart
  const level = (kind: Level['kind'], name: string, value: number | null | undefined): Level[] =>
    value == null ? [] : [{ kind, value, label: `${name} ${kind === 'tolerance' ? value : numberOn(chart, value)}` }]
  return {
    values: [
      level('tolerance', 'Max', tolerance.high),
      level('control', 'UCL', limits?.upper),
      level('mean', 'Mean', limits?.mean),
      level('control', 'LCL', limits?.lower),
      level('tolerance', 'Min', tolerance.low),
    ].flat(),
    ranges: [level('control', 'UCL', limits?.range_upper), level('mean', 'Mean', limits?.range_mean)].flat(),
  }
}

function Plots({ chart }: { chart: Chart }) {
  const { dateTime } = useTime()
  const { points, unit } = chart
  const [first, last] = [points[0], points.at(-1)]
  if (!first || !last) return null
  const dot = ({ run, started_at }: Point, value: number | null, notes: string[], outside = false): Dot => ({
    run,
    value,
    shape: outside ? 'outside' : notes.length > 0 ? 'signal' : 'plain',
    words: [`Run ${run}, ${dateTime(started_at)}: ${value} ${unit}`, ...notes].join('. '),
  })
  const values = points.map((point) => dot(point, point.value, valueNotes(chart, point), isOutside(chart, point.value)))
  const ranges = points.map((point) => dot(point, point.range, rangeNotes(point)))
  const levels = levelsOf(chart)
  return (
    <div>
      <Plot label={`Each run, ${unit}`} dots={values} levels={levels.values} height={170} />
      {chart.limits && <Plot label={`Moving range, ${unit}`} dots={ranges} levels={levels.ranges} height={76} />}
      <Text size="xs" c="dimmed">
        In order, from {dateTime(first.started_at)} to {dateTime(last.started_at)}
      </Text>
    </div>
  )
}

function Marked({ chart }: { chart: Chart }) {
  const marked = chart.points
    .map((point) => ({ ...point, notes: [...valueNotes(chart, point), ...rangeNotes(point)] }))
    .filter(({ notes }) => notes.length > 0)
  if (marked.length === 0) return null
  return (
    <details className={classes.marked}>
      <summary>{counted(marked.length, 'marked run')}</summary>
      <ul>
        {marked.reverse().map(({ run, value, notes }) => (
          <li key={run}>
            <RowLink to={path`/runs/${run}`}>{run}</RowLink>, {value}&nbsp;{chart.unit}: {notes.join('; ')}
          </li>
        ))}
      </ul>
    </details>
  )
}

export function ChartCard({ chart }: { chart: Chart }) {
  return (
    <Card component="article" aria-label={chart.title}>
      <Stack gap="xs">
        <Group justify="space-between" align="flex-start" gap="xs">
          <div>
            <Title order={3}>{chart.title}</Title>
            <Text size="sm" c="dimmed">
              Allowed: {toleranceText(chart)} · {counted(chart.count, 'run')}
            </Text>
          </div>
          {chart.cpk !== null && chart.ppk !== null && (
            <Text>
              Cpk <b>{index(chart.cpk)}</b> · Ppk <b>{index(chart.ppk)}</b>
            </Text>
          )}
        </Group>
        <Plots chart={chart} />
        {caveats(chart) && <Text size="sm">{caveats(chart)}</Text>}
        <Marked chart={chart} />
      </Stack>
    </Card>
  )
}
