import type { ColumnChoice } from '../../../services/imports/schemas.ts'

/** What the user has said of a file. An empty answer leaves it to the file. */
export interface Choices extends Partial<Record<Answerable, string>> {
  asset: string
  sensor: string
  columns?: ColumnChoice[]
}

export type Answerable = 'date_order' | 'unit' | 'timezone' | 'encoding' | 'decimal'

export const queryOf = ({ asset: _asset, columns, ...options }: Choices) => ({ ...options, columns: columns && JSON.stringify(columns) })

/** `randomUUID` is missing on plain HTTP, which is how many yards will serve the page. */
export const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-')
