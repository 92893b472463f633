import 'uplot/dist/uPlot.min.css'
import { Box, Group, Paper, Text, useComputedColorScheme } from '@mantine/core'
import { useElementSize } from '@mantine/hooks'
import { useEffect, useRef, useState } from 'react'
import uPlot from 'uplot'
import type { Window } from '../../rules/reading.ts'
import { useTime } from '../format/time.ts'
import { measure } from '../format/values.ts'
import { aligned, type ChartLine, type ChartMark, colourVariable, limitsAt, nearest } from './model.ts'
import { plotOptions } from './options.ts'
import type { Scene } from './paint.ts'

export const Swatch = ({ colour }: { colour: number }) => <Box w={14} h={3} flex="none" bdrs={2} bg={`var(${colourVariable(colour)})`} />

/** The values under the pointer, on the side of the chart that the pointer is not. */
function Readout({ lines, window, at }: Omit<Scene, 'marks'> & { at: number }) {
  const { recent } = useTime()
  const side = at > (window.from + window.to) / 2 ? { left: 44 } : { right: 16 }
  return (
    <Paper withBorder shadow="sm" px="xs" py={4} pos="absolute" top={8} {...side} style={{ pointerEvents: 'none' }}>
      <Text size="xs" c="dimmed">
        {recent(at)}
      </Text>
      {lines.map((line) => {
        const point = nearest(line, at)
        return (
          <Group key={`${line.quantity} ${line.label}`} gap={6} fz="xs" wrap="nowrap">
            <Swatch colour={line.colour} />
            {line.label}
            <b>{point ? measure(line.quantity, point[1], limitsAt(line.bands, point[0])) : 'no reading'}</b>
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
  height?: number
}

/** Traces over their bands, with gaps left open and each reading outside its band marked. */
export function TraceChart({ label, lines, window, marks = [], height = 240 }: Props) {
  const { ref, width } = useElementSize<HTMLDivElement>()
  const formats = useTime()
  const scheme = useComputedColorScheme()
  const [pointedAt, setPointedAt] = useState<number>()
  const plot = useRef<uPlot>(undefined)
  const host = useRef<HTMLDivElement>(null)
  const scene = useRef<Scene>({ lines, window, marks })
  const shape = [scheme, marks.length > 0, ...lines.map(({ colour }) => colour)].join()

  useEffect(() => {
    scene.current = { lines, window, marks }
  })
  // uPlot fixes its series when it is made, so a new shape needs a new plot.
  useEffect(() => {
    if (!host.current || width === 0) return
    const options = plotOptions(() => scene.current, formats, setPointedAt)
    const made = new uPlot({ ...options, width, height }, undefined, host.current)
    plot.current = made
    return () => {
      plot.current = undefined
      made.destroy()
    }
  }, [shape, formats, width, height])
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
