import { Anchor } from '@mantine/core'
import { useState } from 'react'
import { countsInWords } from '../../../rules/import-words.ts'
import type { ImportItem } from '../../../services/imports/schemas.ts'
import { apiUrl, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { Pager } from '../../components/Pager.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'

export function Earlier() {
  const [cursors, setCursors] = useState<string[]>([])
  const imports = useApi<{ items: ImportItem[]; next: string | null }>('/imports', { cursor: cursors.at(-1), limit: 20 })
  const { date, dateTime } = useTime()
  return (
    <Section title="Earlier imports">
      <Loaded query={imports}>
        {({ items }) => (
          <DataTable
            label="Earlier imports"
            rows={items}
            rowKey={({ id }) => id}
            empty="No file has been imported yet."
            columns={[
              {
                title: 'File',
                cell: ({ id, filename }) => (
                  <Anchor inherit href={apiUrl(path`/imports/${id}/file`)} download>
                    {filename}
                  </Anchor>
                ),
              },
              { title: 'For', cell: ({ asset, sensors }) => `${asset}: ${sensors.join(', ')}` },
              { title: 'Period', cell: ({ from, to }) => from && to && `${date(from)} to ${date(to)}` },
              {
                title: 'Result',
                cell: ({ counts }) => (counts ? countsInWords(counts) : 'Not finished. If it was cut short, import it again'),
              },
              { title: 'Imported', cell: ({ at, by }) => `${dateTime(at)} by ${by}` },
            ]}
          />
        )}
      </Loaded>
      <Pager cursors={cursors} next={imports.data?.next} onTurn={setCursors} />
    </Section>
  )
}
