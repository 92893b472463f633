import { Anchor, Button, Card, Table, Text, VisuallyHidden } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import classes from './forms.module.css'

export interface Column<Row> {
  title: string
  cell(row: Row): ReactNode
  /** A column of buttons, whose title is only for screen readers. */
  actions?: boolean
}

interface Props<Row> {
  label: string
  rows: Row[]
  rowKey(row: Row, index: number): string | number
  /** A `false` is skipped, for columns that depend on the role. */
  columns: (Column<Row> | false)[]
  empty?: string
}

const PAGE_ROWS = 100

/** A table whose rows become labelled cards on a phone. */
export function DataTable<Row>({ label, rows, rowKey, columns, empty = 'None yet.' }: Props<Row>) {
  const [limit, setLimit] = useState(PAGE_ROWS)
  const shown = columns.filter((column) => column !== false)
  if (rows.length === 0)
    return (
      <Card>
        <Text size="sm" c="dimmed">
          {empty}
        </Text>
      </Card>
    )
  return (
    <Card p={0}>
      <Table aria-label={label} className={classes.table} horizontalSpacing="md" verticalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            {shown.map(({ title, actions }) => (
              <Table.Th key={title}>{actions ? <VisuallyHidden>{title}</VisuallyHidden> : title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.slice(0, limit).map((row, index) => (
            <Table.Tr key={rowKey(row, index)}>
              {shown.map(({ title, cell, actions }) => (
                <Table.Td key={title} data-title={actions ? '' : title}>
                  <div className={actions ? classes.actions : undefined}>{cell(row) ?? (actions ? null : '–')}</div>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {rows.length > limit && (
        <Button variant="default" m="xs" onClick={() => setLimit(limit + PAGE_ROWS)}>
          Show more ({rows.length - limit} left)
        </Button>
      )}
    </Card>
  )
}

/** Labelled values. Those that are undefined are left out. */
export function Facts({ facts }: { facts: (readonly [label: string, value: ReactNode])[] }) {
  return (
    <dl className={classes.grid}>
      {facts
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <div key={label}>
            <Text component="dt" size="xs" c="dimmed">
              {label}
            </Text>
            <Text component="dd" size="sm">
              {value}
            </Text>
          </div>
        ))}
    </dl>
  )
}

export const RowLink = ({ to, children }: { to: string; children: ReactNode }) => (
  <Anchor component={Link} href={to} inherit fw={600}>
    {children}
  </Anchor>
)
