import { useElementSize } from '@mantine/hooks'
import type { KeyboardEvent } from 'react'
import { Link } from 'wouter'
import { path } from '../../api/client.ts'
import classes from './control.module.css'

export type Shape = 'plain' | 'signal' | 'outside'

export interface Dot {
  run: string
  value: number | null
  shape: Shape
  words: string
}

export interface Level {
  value: number
  kind: 'mean' | 'control' | 'tolerance'
  label: string
}

const OUTLINES: Record<Shape, string> = {
  plain: 'M-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0',
  signal: 'M0-6L5.5 4H-5.5Z',
  outside: 'M-4.5-4.5h9v9h-9Z',
}
const [LABELS_PX, EDGE_PX, LINE_PX] = [84, 9, 13]

export const Mark = ({ shape, x, y }: { shape: Shape; x: number; y: number }) => (
  <path d={OUTLINES[shape]} transform={`translate(${x} ${y})`} className={classes[shape]} />
)

/** Moves labels apart where their lines are close. `wanted` goes from top to bottom. */
function spread(wanted: number[], bottom: number): number[] {
  let last = Number.NEGATIVE_INFINITY
  return wanted.map((y, i) => {
    last = Math.min(Math.max(y, last + LINE_PX), bottom - (wanted.length - 1 - i) * LINE_PX)
    return last
  })
}

/** A chart is one stop for the Tab key, and the arrow keys move along it. */
function step(event: KeyboardEvent): void {
  const { previousElementSibling, nextElementSibling } = event.currentTarget
  const next = { ArrowLeft: previousElementSibling, ArrowRight: nextElementSibling }[event.key]
  if (next instanceof SVGElement) next.focus()
}

export function Plot({ label, dots, levels, height }: { label: string; dots: Dot[]; levels: Level[]; height: number }) {
  const { ref, width } = useElementSize()
  const right = Math.max(width - LABELS_PX, 2 * EDGE_PX)
  const values = [...dots, ...levels].flatMap(({ value }) => value ?? [])
  const [least, most] = [Math.min(...values), Math.max(...values)]
  const y = (value: number): number => EDGE_PX + (height - 2 * EDGE_PX) * (most > least ? (most - value) / (most - least) : 0.5)
  const pitch = (right - EDGE_PX) / dots.length
  const placed = dots.flatMap((dot, i) => (dot.value === null ? [] : { ...dot, x: EDGE_PX / 2 + pitch * (i + 0.5), y: y(dot.value) }))
  const lines = levels.map((level) => ({ ...level, y: y(level.value) })).sort((a, b) => a.y - b.y)
  const labelsAt = spread(
    lines.map((line) => line.y),
    height - EDGE_PX,
  )
  return (
    <figure ref={ref} className={classes.plot} aria-label={label}>
      <figcaption>{label}</figcaption>
      {/* biome-ignore lint/a11y/noSvgWithoutTitle: the figure names it, and a title would cover the points' own */}
      <svg width="100%" height={height}>
        {lines.map((line, i) => (
          <g key={line.label}>
            <line x2={right} y1={line.y} y2={line.y} className={classes[line.kind]} />
            <text x={right + 6} y={labelsAt[i]}>
              {line.label}
            </text>
          </g>
        ))}
        <polyline points={placed.map((dot) => `${dot.x},${dot.y}`).join(' ')} className={classes.trace} />
        <g>
          {placed.map((dot, i) => (
            <Link key={dot.run} href={path`/runs/${dot.run}`} tabIndex={i === placed.length - 1 ? 0 : -1} onKeyDown={step}>
              <title>{dot.words}</title>
              <rect x={dot.x - pitch / 2} width={pitch} height={height} className={classes.target} />
              <Mark {...dot} />
            </Link>
          ))}
        </g>
      </svg>
    </figure>
  )
}
