import { createRequire } from 'node:module'
import { type Font, openSync } from 'fontkit'

const fileOf = (style: string): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${style}.ttf`)

/** There is no italic, since DejaVu's lacks characters that the upright has. */
export const FONT_FILES = { normal: fileOf(''), bold: fileOf('-Bold'), italics: fileOf(''), bolditalics: fileOf('-Bold') }

let faces: Font[] | undefined

function isDrawn(character: string): boolean {
  faces ??= [FONT_FILES.normal, FONT_FILES.bold].map((file) => openSync(file) as Font)
  const isInvisible = /[\p{C}\p{Default_Ignorable_Code_Point}\uFFFC]/u.test(character)
  return !isInvisible && faces.every((face) => face.hasGlyphForCodePoint(character.codePointAt(0) as number))
}

const codeOf = (character: string): string => `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`

/** Gives by its code each character that would print as a blank, so that two different names never look the same. */
export const printable = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\t', ' ')
    .replace(/[^\n -~]/gu, (character) => (isDrawn(character) ? character : codeOf(character)))
