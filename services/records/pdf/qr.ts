import type { CanvasElement, ContentCanvas } from 'pdfmake/interfaces.js'
import { create } from 'qrcode'

/** A vector QR code. Whoever places it leaves white around it. */
export function qrCode(text: string, size_pt: number): ContentCanvas {
  const { modules } = create(text, { errorCorrectionLevel: 'M' })
  const step = size_pt / modules.size
  const canvas: CanvasElement[] = []
  for (let row = 0; row < modules.size; row++) {
    for (let column = 0; column < modules.size; column++) {
      const first = column
      while (column < modules.size && modules.get(row, column)) column++
      // Rows overlap a little, or a viewer draws hairlines between them.
      if (column > first)
        canvas.push({ type: 'rect', x: first * step, y: row * step, w: (column - first) * step, h: step * 1.03, color: 'black' })
    }
  }
  return { canvas }
}
