import { Card, Group, Text } from '@mantine/core'
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { rowCount } from '../../../rules/import-words.ts'
import type { AssetKind } from '../../../rules/quantities.ts'
import type { ImportResult, Preview } from '../../../services/imports/schemas.ts'
import { ApiError, api, path } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { ActionButton, ErrorNote, Loading } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { Answers, hasField } from './Answers.tsx'
import { Columns } from './Columns.tsx'
import { FileContents } from './Contents.tsx'
import { type Choices, newKey, queryOf } from './choices.ts'
import { Underway } from './Outcome.tsx'

interface Props {
  file: File
  asset: { id: string; kind: AssetKind }
  sensor: string
  sensors: string[]
  onImported(result: ImportResult): void
}

/** One file, from its preview to its import. The answers are about that file alone, so give each file its own `key`. */
export function Review({ file, asset, sensor, sensors, onImported }: Props) {
  const [id] = useState(newKey)
  const [answers, setAnswers] = useState<Partial<Choices>>({})
  const choices = { ...answers, asset: asset.id, sensor }
  const route = path`/assets/${asset.id}/imports`
  const preview = useQuery({
    queryKey: ['import preview', id, choices],
    queryFn: () => api.post<Preview>(`${route}/preview`, file, queryOf(choices)),
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const sending = useMutation({
    mutationFn: () => api.post<ImportResult>(route, file, { ...queryOf(choices), filename: file.name, progress: id }),
    onSuccess: onImported,
    onSettled: () => refresh(),
  })
  const { data, error } = preview
  const questions = (error instanceof ApiError ? error.problems : data?.questions) ?? []
  const others = questions.filter((question) => !hasField(question))
  const rows = data && questions.length === 0 ? data.rows - data.skipped : 0
  const change = (more: Partial<Choices>): void => setAnswers({ ...answers, ...more })
  return (
    <Section title="Check the file">
      <Card>
        <Answers choices={choices} questions={questions} onChange={change} />
      </Card>
      {others.map(({ message }) => (
        <ErrorNote key={message} error={new Error(message)} />
      ))}
      {questions.length === 0 && <ErrorNote error={error} />}
      {preview.isPending && <Loading />}
      {data && <Columns columns={data.columns} kind={asset.kind} sensors={sensors} choices={choices} onChange={change} />}
      {data && <FileContents preview={data} />}
      <Group>
        <ActionButton disabled={rows === 0} loading={sending.isPending || preview.isFetching} onClick={() => sending.mutate()}>
          {rows > 0 ? `Import ${rowCount(rows)}` : 'Import'}
        </ActionButton>
        {error && answers.columns && (
          <ActionButton variant="default" onClick={() => change({ columns: undefined })}>
            Reset the columns
          </ActionButton>
        )}
        <Text size="sm" c="dimmed">
          {questions.length > 0 ? 'Answer the questions above first.' : 'Imported readings join the record, and cannot be removed.'}
        </Text>
      </Group>
      {sending.isPending && <Underway progressKey={id} />}
      <ErrorNote error={sending.error} />
    </Section>
  )
}
