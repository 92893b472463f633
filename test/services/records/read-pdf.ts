// Reads a PDF back with Poppler, as a viewer would.
import { execFileSync } from 'node:child_process'
import jsQR from 'jsqr'

const poppler = (program: string, args: string[], input: Uint8Array) => execFileSync(program, args, { input, maxBuffer: 2 ** 28 })

/** Each page's text in the order it was written, with single spaces. */
export const pagesOf = (pdf: Uint8Array): string[] =>
  poppler('pdftotext', ['-raw', '-', '-'], pdf)
    .toString()
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '))

/** How far right, in points, any word reaches. */
export function rightEdgeOf(pdf: Uint8Array): number {
  const words = poppler('pdftotext', ['-bbox', '-', '-'], pdf).toString()
  return Math.max(...[...words.matchAll(/xMax="([\d.]+)"/g)].map(([, x]) => Number(x)))
}

export function qrCodeOf(pdf: Uint8Array): string | undefined {
  const image = poppler('pdftoppm', ['-gray', '-r', '200', '-l', '1', '-'], pdf)
  const [width = 0, height = 0] = image.subarray(0, 20).toString('latin1').split(/\s/).slice(1).map(Number)
  const grey = image.subarray(-width * height)
  const pixels = new Uint8ClampedArray(grey.length * 4)
  for (let i = 0; i < pixels.length; i++) pixels[i] = grey[i >> 2] as number
  return jsQR(pixels, width, height)?.data
}
