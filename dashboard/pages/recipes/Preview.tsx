import { Alert, Button, Group, List, Stack, Text } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { DraftReport } from '../../../rules/draft/many.ts'
import type { Process, RecipeRevision } from '../../../rules/schemas/recipe.ts'
import type { RecipePreview, Tried } from '../../../services/registers/preview-task.ts'
import { ApiError, api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { VerdictBadge } from '../../components/badges.tsx'
import { ErrorNote, Loaded } from '../../components/feedback.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { withoutBlanks } from '../../forms/values.ts'
import { bodyOf, type Draft } from './draft.ts'

const NOUNS: Record<Process, string> = { rotomoulding: 'cycle', lamination: 'lamination', welding: 'seam' }

export function headlineOf({ count, conforming }: RecipePreview, process: Process): string {
  if (count === 0) return `No ${NOUNS[process]} has been recorded to try it on.`
  if (count === 1) return `The one recorded ${NOUNS[process]} would ${conforming ? '' : 'not '}conform.`
  return `${conforming} of the last ${count} ${NOUNS[process]}s would conform.`
}

export const usePreview = ({ id, revision }: RecipeRevision) =>
  useApi<RecipePreview & { draft?: DraftReport }>(path`/recipes/${id}/preview`, { revision })

const RunLink = ({ run }: { run: string }) => <RowLink to={path`/runs/${run}`}>{run}</RowLink>

function Outcome({ preview, process }: { preview: RecipePreview; process: Process }) {
  const { others, passed_anew } = preview
  const why = ({ likely_cause, reasons }: Tried) => (
    <>
      {likely_cause && (
        <Text size="sm" fw={600}>
          Likely cause (a hint): {likely_cause}
        </Text>
      )}
      <Text size="sm">{reasons.join('. ')}</Text>
    </>
  )
  return (
    <Stack gap="xs">
      <Text fw={600} role="status">
        {headlineOf(preview, process)}
      </Text>
      {passed_anew.length > 0 && (
        <Text size="sm">
          Of those, {passed_anew.length === 1 ? 'this one fails' : `these ${passed_anew.length} fail`} today:{' '}
          {passed_anew.map(({ run }, index) => (
            <span key={run}>
              {index > 0 && ', '}
              <RunLink run={run} />
            </span>
          ))}
          .
        </Text>
      )}
      {others.length > 0 && (
        <DataTable
          label="Runs that would not conform"
          rows={others}
          rowKey={({ run }) => run}
          columns={[
            { title: 'Run', cell: ({ run }) => <RunLink run={run} /> },
            { title: 'Would be', cell: ({ verdict }) => <VerdictBadge verdict={verdict} /> },
            { title: 'Why', cell: why },
          ]}
        />
      )}
    </Stack>
  )
}

function Report({ runs, misfits, notes }: DraftReport) {
  return (
    <Alert p="sm" bg={misfits.length > 0 ? 'var(--hw-caution-tint)' : 'var(--hw-inset)'}>
      <Text size="sm">
        Drafted from {runs.length} of the {runs.length + misfits.length} runs that were ticked.
      </Text>
      <List size="sm">
        {misfits.map(({ run, reason }) => (
          <List.Item key={run}>
            <RunLink run={run} /> does not fit the others. {reason}.
          </List.Item>
        ))}
        {notes.map((note) => (
          <List.Item key={note}>{note}.</List.Item>
        ))}
      </List>
    </Alert>
  )
}

/** What a saved draft would do, for whoever is about to approve it. */
export function DraftPreview({ draft }: { draft: RecipeRevision }) {
  return (
    <Panel title="What this draft would do">
      <Loaded query={usePreview(draft)}>
        {(preview) => (
          <>
            <Outcome preview={preview} process={draft.process} />
            {preview.draft && <Report {...preview.draft} />}
          </>
        )}
      </Loaded>
    </Panel>
  )
}

/** The same for figures that are still being edited. An answer goes as soon as they change. */
export function EditPreview({ draft }: { draft: Partial<Draft> & Pick<Draft, 'process'> }) {
  const trial = useMutation({ mutationFn: (body: string) => api.post<RecipePreview>('/recipe-previews', JSON.parse(body)) })
  const body = JSON.stringify(bodyOf(withoutBlanks(draft) as Draft))
  const current = trial.variables === body
  const unfinished = trial.error instanceof ApiError && trial.error.problems.length > 0
  return (
    <Panel title="What these figures would do">
      <Group>
        <Button variant="default" loading={trial.isPending} onClick={() => trial.mutate(body)}>
          Try them on the last runs
        </Button>
      </Group>
      {current && (
        <ErrorNote error={unfinished ? new Error('The recipe is not complete yet. Saving marks the fields to correct.') : trial.error} />
      )}
      {current && trial.data && <Outcome preview={trial.data} process={draft.process} />}
    </Panel>
  )
}
