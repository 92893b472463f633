import type { Change } from './schemas.ts'

const isNested = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null

/** An item of a list goes by its own name where that is unique, so that inserting one does not change all that follow. */
function namesOf(list: unknown[]): string[] {
  const names = list.map((item) => isNested(item) && (item.id ?? item.rule ?? item.key ?? item.name ?? item.date))
  const usable = names.every((name) => typeof name === 'string') && new Set(names).size === list.length
  return usable ? (names as string[]) : list.map((_, index) => String(index + 1))
}

/** Every value in a document as text, by its path. */
export function fieldsOf(value: unknown, path = '', fields = new Map<string, string>()): Map<string, string> {
  if (!isNested(value)) return value == null ? fields : fields.set(path, String(value))
  if (!Array.isArray(value)) for (const [name, inner] of Object.entries(value)) fieldsOf(inner, path ? `${path}.${name}` : name, fields)
  else if (value.some(isNested)) for (const [index, name] of namesOf(value).entries()) fieldsOf(value[index], `${path}[${name}]`, fields)
  else if (value.length > 0) fields.set(path, value.join(', '))
  return fields
}

export function changesBetween(before: unknown, after: unknown): Change[] {
  const [was, is] = [fieldsOf(before), fieldsOf(after)]
  return [...new Set([...is.keys(), ...was.keys()])]
    .filter((field) => was.get(field) !== is.get(field))
    .map((field) => ({ field, before: was.get(field) ?? null, after: is.get(field) ?? null }))
}
