import { Alert, Group, Text } from '@mantine/core'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Assignment } from '../../../services/steps/assign.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { type Choice, FieldGrid, ListField, NumberField, SelectField, TextField } from '../../forms/fields.tsx'
import { useHasRole } from '../../live/store.ts'

function Fields({ process }: Pick<RunSummary, 'process'>) {
  const recipes = useApi<{ items: { id: string; process: string }[] }>('/recipes').data?.items ?? []
  const ids = new Set(recipes.filter((recipe) => recipe.process === process).map(({ id }) => id))
  return (
    <>
      <FieldGrid>
        <TextField name="vessel" label="Vessel" required />
        <SelectField name="recipe" label="Recipe" required choices={[...ids].map((id): Choice => [id, id])} />
        {process !== 'welding' && <TextField name="mould" label="Mould" />}
        {process === 'rotomoulding' && <NumberField name="powder_kg" label="Powder (kg)" description="Only if no weighing is recorded" />}
        {process === 'lamination' && <TextField name="crew" label="Crew" />}
        {process === 'welding' && <TextField name="welder" label="Welder" />}
        {process === 'welding' && <TextField name="seam" label="Seam" />}
      </FieldGrid>
      <ListField name="lots" noun="lot" blank="">
        {(row, _lot, index) => <TextField name={row} label={`Lot ${index + 1}`} required />}
      </ListField>
      <TextField
        name="reason"
        label="How is this known?"
        description="Such as the job card or the hull's plate. It stays on the run"
        required
      />
    </>
  )
}

export function Assign({ run }: { run: RunSummary }) {
  const isQa = useHasRole('qa')
  return (
    <Alert bg="var(--hw-caution-tint)">
      <Group justify="space-between">
        <Text size="sm">
          This run is unassigned. It cannot conform until QA says which vessel it made, by which recipe and from which lots.
        </Text>
        {isQa && (
          <FormDialog<Assignment>
            primary
            button="Assign"
            title={`Assign run ${run.id}`}
            submitLabel="Assign and judge"
            saved="The run is assigned"
            initial={{ recipe: run.recipe?.id, lots: run.lots.length > 0 ? run.lots : [''] }}
            save={(values) => api.post(path`/runs/${run.id}/assignment`, values)}
          >
            <Fields process={run.process} />
          </FormDialog>
        )}
      </Group>
    </Alert>
  )
}
