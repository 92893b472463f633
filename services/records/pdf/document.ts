import pdfmake from 'pdfmake'
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js'
import { FONT_FILES, printable } from './fonts.ts'

const MARGIN_PT = 40
/** Between the margins of an upright A4 page. */
export const WIDTH_PT = 515
export const COLOURS = {
  ink: '#1a1f24',
  dim: '#58626b',
  rule: '#c9d0d6',
  shade: '#eef1f4',
  good: '#1b6b34',
  warn: '#8f5400',
  bad: '#b3201b',
}

pdfmake.setFonts({ DejaVu: FONT_FILES })
pdfmake.setUrlAccessPolicy(() => false)
pdfmake.setLocalAccessPolicy((path) => Object.values(FONT_FILES).includes(path))

const HOLDS_TEXT = ['text', 'stack', 'columns', 'ul', 'ol', 'table', 'body']

/** A copy with every text made printable. pdfmake writes on what it is given, so the copy also lets one piece be used twice. */
function printed<Node>(node: Node): Node {
  if (typeof node === 'string') return printable(node) as Node
  if (Array.isArray(node)) return node.map(printed) as Node
  if (typeof node !== 'object' || node === null) return node
  return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, HOLDS_TEXT.includes(key) ? printed(value) : value])) as Node
}

const printedOnEachPage = (part: TDocumentDefinitions['footer']): TDocumentDefinitions['footer'] =>
  typeof part === 'function' ? (...page) => printed(part(...page)) : printed(part)

/** A document can read no file and no address. */
export function renderPdf(definition: TDocumentDefinitions): Promise<Buffer> {
  return pdfmake
    .createPdf({
      ...definition,
      info: { creator: 'Hullwatch', ...definition.info },
      defaultStyle: { font: 'DejaVu', fontSize: 8, color: COLOURS.ink, ...definition.defaultStyle },
      content: printed(definition.content),
      header: printedOnEachPage(definition.header),
      footer: printedOnEachPage(definition.footer),
    })
    .getBuffer()
}

export interface Frame {
  title: string
  /** Printed at the foot of every page, beside its number. */
  footer: string[]
}

const FOOTER = { width_pt: 445, size_pt: 7, line_pt: 8.5, characters_a_line: 90 }

/** A4 pages, each with its number of the total. */
export function framed({ title, footer }: Frame, content: Content): TDocumentDefinitions {
  const lines = footer.reduce((count, line) => count + Math.ceil(printable(line).length / FOOTER.characters_a_line), 1)
  return {
    info: { title },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [MARGIN_PT, MARGIN_PT, MARGIN_PT, 30 + lines * FOOTER.line_pt],
    content,
    footer: (page, pages) => ({
      margin: [MARGIN_PT, 12, MARGIN_PT, 0],
      fontSize: FOOTER.size_pt,
      color: COLOURS.dim,
      columns: [
        { width: FOOTER.width_pt, stack: footer },
        { width: WIDTH_PT - FOOTER.width_pt, text: `Page ${page} of ${pages}`, alignment: 'right' },
      ],
    }),
  }
}
