import type uPlot from 'uplot'
import type { Window } from '../../rules/reading.ts'

/** Anything shorter is a tap with an unsteady hand. */
const LEAST_DRAG_PX = 12

/** Drag to zoom, double-click or double-tap to reset. uPlot's own dragging knows only the mouse. */
export function listenForZoom(plot: uPlot, onZoom: (window?: Window) => void): void {
  const { over } = plot
  const shade = over.appendChild(document.createElement('div'))
  Object.assign(shade.style, { position: 'absolute', height: '100%', background: 'var(--hw-muted)', opacity: 0.25, pointerEvents: 'none' })
  Object.assign(over.style, { touchAction: 'pan-y pinch-zoom', cursor: 'crosshair' })
  let start: number | undefined
  const xOf = ({ clientX }: PointerEvent): number => Math.max(0, Math.min(over.clientWidth, clientX - over.getBoundingClientRect().left))
  const stop = (): void => {
    start = undefined
    shade.style.width = '0'
  }
  over.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return
    start = event.isPrimary ? xOf(event) : undefined
    over.setPointerCapture(event.pointerId)
    plot.setCursor({ left: xOf(event), top: 0 })
  })
  over.addEventListener('pointermove', (event) => {
    if (start !== undefined)
      Object.assign(shade.style, { left: `${Math.min(start, xOf(event))}px`, width: `${Math.abs(xOf(event) - start)}px` })
  })
  over.addEventListener('pointerup', (event) => {
    const [a, b] = [start ?? xOf(event), xOf(event)]
    stop()
    if (Math.abs(a - b) >= LEAST_DRAG_PX) onZoom({ from: plot.posToVal(Math.min(a, b), 'x'), to: plot.posToVal(Math.max(a, b), 'x') })
  })
  over.addEventListener('pointercancel', stop)
  over.addEventListener('dblclick', () => onZoom())
}
