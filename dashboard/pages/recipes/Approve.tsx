import { Alert, Text } from '@mantine/core'
import type { RecipeRevision } from '../../../rules/schemas/recipe.ts'
import type { ApprovalEffect } from '../../../services/registers/recipes.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { counted, dayText, useToday } from '../../forms/days.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { DayField, TextField } from '../../forms/fields.tsx'
import { headlineOf, usePreview } from './Preview.tsx'

function Effect({ id, date }: { id: string; date: string }) {
  const effect = useApi<ApprovalEffect>(path`/recipes/${id}/approval-effect`, { date })
  return (
    <Loaded query={effect}>
      {({ runs, superseded_on }) => (
        <Alert p="sm" bg={runs > 0 || superseded_on ? 'var(--hw-caution-tint)' : 'var(--hw-inset)'}>
          {runs > 0
            ? `${counted(runs, 'recorded run')} will be judged again by these figures. Earlier verdicts stay on record.`
            : 'No recorded run will be judged again.'}
          {superseded_on && ` A later approval takes over from ${dayText(superseded_on)}.`}
        </Alert>
      )}
    </Loaded>
  )
}

export function Approve({ draft }: { draft: RecipeRevision }) {
  const { id, revision, process } = draft
  const preview = usePreview(draft).data
  return (
    <FormDialog<{ reference: string; date: string; revision: number }>
      primary
      button="Approve"
      title={`Approve revision ${revision}`}
      size="md"
      submitLabel="Record approval"
      saved="Approval recorded"
      initial={{ date: useToday(), revision }}
      save={(approval) => api.post(path`/recipes/${id}/approve`, approval)}
    >
      {({ date }) => (
        <>
          {preview && (
            <Text size="sm" fw={600}>
              {headlineOf(preview, process)}
            </Text>
          )}
          <TextField name="reference" label="Approval reference" required />
          <DayField name="date" label="In force from" required />
          {date && <Effect id={id} date={date} />}
        </>
      )}
    </FormDialog>
  )
}
