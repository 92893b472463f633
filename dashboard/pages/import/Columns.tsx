import { NativeSelect } from '@mantine/core'
import { ASSET_QUANTITIES, type AssetKind, QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { ColumnChoice, Preview } from '../../../services/imports/schemas.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import type { Choices } from './choices.ts'

const TIMES: Record<string, string> = { date_time: 'Date and time', date: 'Date', time: 'Time' }
const UNITS = { c: '°C', f: '°F', '%': '%' }

interface Props {
  columns: Preview['columns']
  kind: AssetKind
  sensors: string[]
  choices: Choices
  onChange(change: Partial<Choices>): void
}

/** What each column of the file is read as. */
export function Columns({ columns, kind, sensors, choices, onChange }: Props) {
  const chosen = choices.columns ?? []
  const measured: readonly Quantity[] = ASSET_QUANTITIES[kind]
  const quantities = measured.filter((quantity) => quantity.endsWith('_c') || quantity === 'rh_pct')
  const choose = (choice: ColumnChoice) => onChange({ columns: [...chosen.filter(({ index }) => index !== choice.index), choice] })
  return (
    <DataTable
      label="Columns"
      rows={columns.map((column, index) => ({ ...column, index }))}
      rowKey={({ index }) => index}
      columns={[
        {
          title: 'Column',
          cell: ({ header, index }) => <span style={{ overflowWrap: 'anywhere' }}>{header || `Column ${index + 1}`}</span>,
        },
        {
          title: 'Read as',
          cell: ({ index, role, quantity, sensor }) =>
            TIMES[role] ?? (
              <NativeSelect
                aria-label={`Column ${index + 1} is read as`}
                data={[{ value: '', label: 'Left out' }, ...quantities.map((value) => ({ value, label: QUANTITIES[value].label }))]}
                value={quantity ?? ''}
                onChange={({ target: { value } }) =>
                  choose(value ? { index, sensor, quantity: value as Quantity } : { index, ignore: true })
                }
              />
            ),
        },
        { title: 'Unit', cell: ({ unit }) => unit && UNITS[unit] },
        {
          title: 'Sensor',
          cell: ({ index, quantity, sensor = choices.sensor }) =>
            quantity && (
              <NativeSelect
                aria-label={`Sensor of column ${index + 1}`}
                data={[...new Set([...sensors, choices.sensor, sensor])].filter(Boolean)}
                value={sensor}
                onChange={({ target: { value } }) => choose({ index, quantity, sensor: value === choices.sensor ? undefined : value })}
              />
            ),
        },
      ]}
    />
  )
}
