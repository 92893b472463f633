import { Box, Group, Text } from '@mantine/core'
import { IconArrowDown, IconArrowUp, IconQuestionMark } from '@tabler/icons-react'
import { Tag } from '../components/badges.tsx'
import { useTime } from '../format/time.ts'
import { allowed, measure, sideOf } from '../format/values.ts'
import { type ChartLine, limitsAt } from './model.ts'
import { Swatch } from './TraceChart.tsx'

interface Props {
  line: ChartLine
  name: string
  /** The instant that the value should speak for: now, or the end of a closed run. */
  at: number
  /** Whether the line is drawn in a chart nearby, to which this is the key. */
  drawn?: boolean
}

function Outside({ side, children }: { side: 'low' | 'high'; children: string }) {
  const Arrow = side === 'high' ? IconArrowUp : IconArrowDown
  return (
    <Group gap={2} px={4} ml={-4} bdrs="sm" bg="var(--hw-bad-fill)" c="white" wrap="nowrap">
      {children}
      <Arrow size={16} stroke={3} role="img" aria-label={`too ${side}`} />
    </Group>
  )
}

/** A line's newest value beside its limits. A value older than the line's gap is never shown as current. */
export function LineValue({ line, name, at, drawn }: Props) {
  const { recent } = useTime()
  const last = line.points.at(-1)
  const current = last && at - last[0] <= line.maxGapMs ? last : undefined
  const limits = limitsAt(line.bands, current?.[0] ?? at)
  const side = current && sideOf(current[1], limits)
  return (
    <Box miw={0}>
      <Group gap={6} wrap="nowrap">
        {drawn && <Swatch colour={line.colour} />}
        <Text size="xs" c="dimmed" truncate title={name}>
          {name}
        </Text>
      </Group>
      <Group h={28} fz="lg" fw={600} wrap="nowrap" className="figures">
        {!current ? (
          <Tag tone={limits.low === undefined && limits.high === undefined ? 'quiet' : 'caution'} icon={IconQuestionMark}>
            No data
          </Tag>
        ) : side ? (
          <Outside side={side}>{measure(line.quantity, current[1], limits)}</Outside>
        ) : (
          measure(line.quantity, current[1], limits)
        )}
      </Group>
      <Text size="xs" c="dimmed">
        {last && !current ? `Last at ${recent(last[0])}` : allowed(line.quantity, limits) || 'Not judged'}
      </Text>
    </Box>
  )
}
