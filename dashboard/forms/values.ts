// A form's values have the shape of the request's body, so a field's name is its path there: `phases.0.duration_s`.

type Branch = Record<string, unknown>

export const valueAt = (values: unknown, name: string): unknown =>
  name.split('.').reduce((branch, key) => (branch as Branch | undefined)?.[key], values)

/** A copy with one value changed. Whatever is missing on the way is made, and everything else is kept. */
export function withValue(values: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value
  const branch = values ?? (/^\d+$/.test(key) ? [] : {})
  return Object.assign(Array.isArray(branch) ? [...branch] : { ...branch }, { [key]: withValue((branch as Branch)[key], rest, value) })
}

/** Leaves out blank fields, and groups with nothing but blanks. A list keeps its places, so that an error finds its row. */
export function withoutBlanks(value: unknown): unknown {
  if (typeof value === 'string') return value.trim() || undefined
  if (typeof value !== 'object' || value === null) return value ?? undefined
  if (Array.isArray(value)) return Array.from(value, (item) => withoutBlanks(item) ?? (item && typeof item === 'object' ? {} : undefined))
  const given = Object.entries(value).map(([key, field]) => [key, withoutBlanks(field)] as const)
  const kept = given.filter(([, field]) => field !== undefined)
  return kept.length > 0 ? Object.fromEntries(kept) : undefined
}

/** Takes a decimal point or comma. Text that is no number comes back as it is, and so does "1,500", which could be either. */
export function parseNumber(text: string): number | string | undefined {
  const typed = text.trim().replace('−', '-')
  if (typed === '') return undefined
  const isNumber = /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(typed) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(typed)
  return isNumber ? Number(typed.replace(',', '.')) : text
}

export const NOT_A_NUMBER = 'Must be a number such as 1500 or 2.5, with no thousands separator'

/** The service's message, as it reads under a field. */
export function inPlainWords(message: string): string {
  if (/received (null|undefined)$|^Invalid (option|discriminator)/.test(message)) return 'Is required'
  if (message.endsWith('expected number, received string')) return NOT_A_NUMBER
  const plain = message
    .replace(/^Too small: expected number to be >=/, 'must be at least ')
    .replace(/^Too small: expected number to be >/, 'must be more than ')
    .replace(/^Too big: expected number to be <=/, 'must be at most ')
    .replace(/^Invalid input: expected int.*/, 'must be a whole number')
    .replace('must be [lowest, highest]', 'must have the lower figure first')
  return plain.replace(/^(must|is|its|needs|runs|only|already)\b/, (word) => word.charAt(0).toUpperCase() + word.slice(1))
}
