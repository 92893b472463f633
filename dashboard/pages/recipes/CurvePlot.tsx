import { Box, Text } from '@mantine/core'
import { useElementSize } from '@mantine/hooks'
import type { Curve } from '../../../rules/curve.ts'

interface Props {
  label: string
  curve: Curve
  /** An earlier revision's curve, dashed. */
  before?: Curve
  /** The curve from the warmest start. `curve` is then the one from the coldest. */
  warm?: Curve
  caption?: string
  duration_s?: number
  tolerance_c?: number
}

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [220, 52, 26, 10, 24]

/** Round figures that enclose a range, about `count` steps apart. */
function ticks(low: number, high: number, count: number): number[] {
  const rough = Math.max(high - low, count) / count
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) * power
  const first = Math.floor(low / step)
  return Array.from({ length: Math.max(2, Math.ceil(high / step) - first + 1) }, (_, index) => (first + index) * step)
}

function scale(marks: number[], from: number, to: number): (value: number) => number {
  const [low, high] = [Math.min(...marks), Math.max(...marks)]
  return (value) => from + ((value - low) / (high - low)) * (to - from)
}

/** As the rules read a curve: level before its first point and after its last. */
function held(curve: Curve, end_s: number): Curve {
  const [first, last] = [curve[0], curve.at(-1)]
  return first && last ? [[0, first[1]], ...curve, [Math.max(end_s, last[0]), last[1]]] : []
}

export function CurvePlot({ label, curve, before = [], warm = [], caption, duration_s = 0, tolerance_c = 0 }: Props) {
  const { ref, width } = useElementSize()
  const all = [...curve, ...before, ...warm]
  const values = all.length > 0 ? all.map(([, value]) => value) : [20, 200]
  const times = ticks(0, Math.max(duration_s, ...all.map(([time]) => time)), width > 480 ? 6 : 3)
  const degrees = ticks(Math.min(...values) - tolerance_c, Math.max(...values) + tolerance_c, 5)
  const [x, y] = [scale(times, LEFT, Math.max(width, 200) - RIGHT), scale(degrees, HEIGHT - BOTTOM, TOP)]
  const points = (line: Curve, offset = 0): string => line.map(([time, value]) => `${x(time)},${y(value + offset)}`).join(' ')
  const [line, warmLine] = [held(curve, duration_s), held(warm, duration_s)]
  const band = (middle: Curve): string => `${points(middle, tolerance_c)} ${points(middle.toReversed(), -tolerance_c)}`
  return (
    <Box ref={ref} component="figure" m={0} miw={0}>
      <svg role="img" aria-label={label} width="100%" height={HEIGHT} fontSize={11} fill="var(--hw-muted)">
        {degrees.map((value) => (
          <g key={value}>
            <line x1={LEFT} x2={Math.max(width, 200) - RIGHT} y1={y(value)} y2={y(value)} stroke="var(--hw-grid)" />
            <text x={LEFT - 6} y={y(value) + 4} textAnchor="end">
              {value} °C
            </text>
          </g>
        ))}
        {times.map((time) => (
          <text key={time} x={x(time)} y={HEIGHT - 6} textAnchor="middle">
            {time} s
          </text>
        ))}
        <polygon points={band(line)} fill="var(--hw-band)" stroke="var(--hw-band-edge)" />
        <polygon points={band(warmLine)} fill="var(--hw-band)" stroke="var(--hw-band-edge)" />
        <polyline points={points(warmLine)} fill="none" stroke="var(--hw-trace-2)" strokeWidth={2} />
        <polyline points={points(held(before, duration_s))} fill="none" stroke="var(--hw-trace-1)" strokeWidth={2} strokeDasharray="6 4" />
        <polyline points={points(line)} fill="none" stroke="var(--hw-trace-0)" strokeWidth={2} />
      </svg>
      <Text component="figcaption" size="xs" c="dimmed">
        {[caption, tolerance_c > 0 && `Grey band: ±${tolerance_c} °C.`].filter(Boolean).join(' ')}
      </Text>
    </Box>
  )
}
