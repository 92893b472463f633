import { Progress as Bar, Card, Stack, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { countsInWords, progressInWords } from '../../../rules/import-words.ts'
import type { ImportResult, Progress } from '../../../services/imports/schemas.ts'
import { api, path } from '../../api/client.ts'
import { VerdictBadge } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { Remarks } from './Contents.tsx'

const POLL_MS = 400

export function Underway({ progressKey }: { progressKey: string }) {
  const route = path`/import-progress/${progressKey}`
  const { data } = useQuery({ queryKey: [route], queryFn: () => api.get<{ progress: Progress | null }>(route), refetchInterval: POLL_MS })
  const progress = data?.progress
  return (
    <Stack gap={4}>
      <Bar aria-label="Progress of the import" value={progress?.total ? (100 * progress.done) / progress.total : 0} />
      <Text size="sm">{progress ? progressInWords(progress) : 'Sending the file'}</Text>
    </Stack>
  )
}

export function Outcome({ filename, result }: { filename: string; result: ImportResult }) {
  return (
    <Section title="Result">
      <Card role="status">
        <Text fw={600} style={{ overflowWrap: 'anywhere' }}>
          {filename}: {countsInWords(result)}
        </Text>
        <Remarks {...result} />
      </Card>
      <DataTable
        label="Runs in the file's period"
        rows={result.runs}
        rowKey={({ id }) => id}
        empty="No run takes evidence from this period."
        columns={[
          { title: 'Run', cell: ({ id }) => <RowLink to={path`/runs/${id}`}>{id}</RowLink> },
          { title: 'Vessel', cell: ({ vessel }) => vessel && <RowLink to={path`/vessels/${vessel}`}>{vessel}</RowLink> },
          { title: 'Before', cell: ({ verdict_before }) => <VerdictBadge verdict={verdict_before} /> },
          { title: 'Now', cell: ({ verdict }) => <VerdictBadge verdict={verdict} /> },
        ]}
      />
    </Section>
  )
}
