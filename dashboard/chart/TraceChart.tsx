import 'uplot/dist/uPlot.min.css'
import { Box, Group, Paper, Text, useComputedColorScheme } from '@mantine/core'
import { useElementSize } from '@mantine/hooks'
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import uPlot from 'uplot'
import type { Window } from '../../rules/reading.ts'
import { useTime } from '../format/time.ts'
import { measure } from '../format/values.ts'
import { listenForZoom } from './gestures.ts'
import { aligned, type ChartLine, type ChartMark, type ChartSpan, colourVariable, limitsAt, nearest } from './model.ts'
import { plotOptions } from './options.ts'
import type { Scene } from './paint.ts'

export const Swatch = ({ colour, dash }: Pick<ChartLine, 'colour' | 'dash'>) => (
  <svg width={dash ? 22 : 14} height={3} style={{ flex: 'none' }} aria-hidden="true">
    <path d="M0 1.5H22" stroke={`var(${colourVariable(colour)})`} strokeWidth={dash ? 2 : 3} strokeDasharray={dash?.join()} />
  </svg>
)

/** In a long window the pointer cannot land on a reading's own second, so this share of the window counts as on it. */
const POINTER_SLACK = 1 / 300

/** The values under the pointer, on the side of the chart that the pointer is not. */
function Readout({ lines, window, at }: Omit<Scene, 'marks'> & { at: number }) {
  const { recent } = useTime()
  const side = at > (window.from + window.to) / 2 ? { left: 44 } : { right: 16 }
  return (
    <Paper role="tooltip" withBorder shadow="sm" px="xs" py={4} pos="absolute" top={8} {...side} style={{ pointerEvents: 'none' }}>
      <Text size="xs" c="dimmed">
        {recent(at)}
      </Text>
      {lines.map((line) => {
        const point = nearest(line, at, (window.to - window.from) * POINTER_SLACK)
        const aside = nearest(
          { ...line, points: line.setAside ?? [], gaps: [], maxGapMs: 0 },
          at,
          (window.to - window.from) * POINTER_SLACK,
        )
        const typed = line.manual?.find(({ ts }) => ts === point?.[0])
        return (
          <Group key={`${line.quantity} ${line.label}`} gap={6} fz="xs" wrap="nowrap">
            <Swatch colour={line.colour} dash={line.dash} />
            {line.label}
            <b>{point ? measure(line.quantity, point[1], limitsAt(line.bands, point[0])) : 'no reading'}</b>
            {typed && `manual, by ${typed.by}`}
            {aside && `${measure(line.quantity, aside[1])} is set aside`}
          </Group>
        )
      })}
    </Paper>
  )
}

interface Props {
  /** What the chart shows, for a screen reader. */
  label: string
  /** All in one unit. */
  lines: ChartLine[]
  window: Window
  marks?: ChartMark[]
  spans?: ChartSpan[]
  height?: number
  /** Makes the chart zoomable. It gets the stretch that was dragged over, or nothing to reset. */
  onZoom?: (window?: Window) => void
}

/** Traces over their bands, with gaps left open and each reading outside its band marked. */
export function TraceChart({ label, lines, window, marks = [], spans, height = 240, onZoom }: Props) {
  const { ref, width } = useElementSize<HTMLDivElement>()
  const formats = useTime()
  const scheme = useComputedColorScheme()
  const [pointedAt, setPointedAt] = useState<number>()
  const plot = useRef<uPlot>(undefined)
  const host = useRef<HTMLDivElement>(null)
  const scene = useRef<Scene>({ lines, window, marks })
  const shape = [scheme, marks.length > 0, ...lines.map(({ colour, dash }) => [colour, dash])].join()
  const zoomable = onZoom !== undefined
  const zoom = useEffectEvent((to?: Window) => onZoom?.(to))

  useEffect(() => {
    scene.current = { lines, window, marks, spans }
  })
  // uPlot fixes its series when it is made, so a new shape needs a new plot.
  useEffect(() => {
    if (!host.current || width === 0) return
    const options = plotOptions(() => scene.current, formats, setPointedAt)
    const made = new uPlot({ ...options, width, height }, undefined, host.current)
    plot.current = made
    if (zoomable) listenForZoom(made, zoom)
    return () => {
      plot.current = undefined
      made.destroy()
    }
  }, [shape, formats, width, height, zoomable])
  useEffect(() => {
    plot.current?.setData(aligned(lines, window))
  })

  return (
    <Box ref={ref} pos="relative" h={height} miw={0}>
      <Box ref={host} pos="absolute" inset={0} role="img" aria-label={label} />
      {pointedAt !== undefined && <Readout lines={lines} window={window} at={pointedAt} />}
    </Box>
  )
}
