/** What a person typed as a number, or why it is not one. An empty field has neither. */
export interface Typed {
  value?: number
  error?: string
}

export function readNumber(text: string, [low, high]: readonly [number, number]): Typed {
  const plain = text.trim().replace('−', '-')
  if (plain === '') return {}
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(plain)) return { error: 'Type a number, such as 21.5 or 21,5' }
  const [value, grouped] = [Number(plain.replace(',', '.')), Number(plain.replace(',', ''))]
  if (/^[1-9]\d{0,2},\d{3}$/.test(plain) && grouped <= high) return { error: `Type ${value} or ${grouped}, whichever you mean` }
  return value >= low && value <= high ? { value } : { error: `Must be from ${low} to ${high}` }
}

/** The known code that a scan stands for. Caps Lock turns a scanner's letters over, so case counts only where it tells two codes apart. */
export function matchCode(text: string, codes: string[]): string | undefined {
  const code = text.trim()
  if (codes.includes(code)) return code
  const alike = codes.filter((known) => known.toLowerCase() === code.toLowerCase())
  return alike.length === 1 ? alike[0] : undefined
}
