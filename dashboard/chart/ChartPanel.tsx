import { Box, Group, Text, Title } from '@mantine/core'
import type { ComponentProps } from 'react'
import { spoken } from '../../rules/time.ts'
import { figure, measure } from '../format/values.ts'
import type { ChartLine } from './model.ts'
import type { StoredLine } from './stored.ts'
import { Swatch, TraceChart } from './TraceChart.tsx'

type Line = ChartLine & Partial<StoredLine>

const counted = (count: number): string => count.toLocaleString('en-GB')

function summaryOf({ quantity, points, count, manual = [], setAside = [], bands, hidesGapsUnderMs }: Line): string {
  if (points.length === 0) return setAside.length > 0 ? 'all set aside' : 'no readings'
  if (count === undefined) return ''
  const values = points.map(([, value]) => value)
  return [
    `${figure(quantity, Math.min(...values))} to ${measure(quantity, Math.max(...values))}`,
    `${counted(count)} reading${count === 1 ? '' : 's'}${manual.length ? ` (${manual.length} manual)` : ''}`,
    setAside.length > 0 && `${counted(setAside.length)} set aside`,
    bands.length > 0 && bands.every(({ advisory }) => advisory) && 'advisory',
    hidesGapsUnderMs && `zoom in to see gaps under ${spoken(hidesGapsUnderMs)}`,
  ]
    .filter(Boolean)
    .join(' · ')
}

/** A chart under its heading, with a key that says how many readings each line stands for. */
export function ChartPanel({ lines, ...chart }: Omit<ComponentProps<typeof TraceChart>, 'lines'> & { lines: Line[] }) {
  const thinned = lines.some((line) => line.thinned)
  return (
    <Box component="figure" m={0} miw={0} aria-label={chart.label}>
      <Title order={3} fz="sm">
        {chart.label}
      </Title>
      <TraceChart lines={lines} {...chart} />
      <Group gap="md" style={{ rowGap: 2 }} mt={4}>
        {lines.map((line) => (
          <Group key={line.label} gap={6} wrap="nowrap">
            <Swatch colour={line.colour} dash={line.dash} />
            <Text size="xs" c="dimmed">
              <b>{line.label}</b> {summaryOf(line)}
            </Text>
          </Group>
        ))}
        {thinned && <Text size="xs">Thinned to fit, with the highs and lows kept. Zoom in for every reading.</Text>}
      </Group>
    </Box>
  )
}

export const ChartKey = () => (
  <Text size="xs" c="dimmed">
    Grey band: allowed · dashed: advisory, not judged · ● outside its limit · ▼ excursion · hatched: no readings · ◇ manual reading · ✕ set
    aside. Drag across a chart to zoom; double-click or double-tap to reset.
  </Text>
)
