import { Box } from '@mantine/core'
import type { RuleEntry } from '../../../rules/catalogue/describe.ts'
import { api } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { ErrorNote, Loading } from '../../components/feedback.tsx'
import { Form } from '../../forms/Form.tsx'
import { FieldGrid, NumberField, TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { DepartureFields } from './DepartureFields.tsx'
import { toleranceOf } from './describe.ts'
import { bodyOf, type Draft, fieldOf, limitsOf } from './draft.ts'
import { LaminationFields } from './LaminationFields.tsx'
import { MouldingFields } from './MouldingFields.tsx'
import { EditPreview } from './Preview.tsx'
import { WeldingFields } from './WeldingFields.tsx'

export const useRules = () => useApi<{ items: RuleEntry[] }>('/rules')

interface Props {
  initial: Draft
  /** The newest revision when editing began; 0 for a new recipe. */
  after: number
  onSaved?(id: string): void
  onClose(): void
}

export function RecipeEditor({ initial, after, onSaved, onClose }: Props) {
  const { data, error } = useRules()
  if (!data) return error ? <ErrorNote error={error} /> : <Loading />
  const { process } = initial
  async function save(draft: Draft): Promise<void> {
    const { id } = await api.post<{ id: string }>('/recipes', bodyOf(draft), { after })
    onSaved?.(id)
  }
  return (
    <Box maw={1100}>
      <Form<Draft>
        initial={initial}
        save={save}
        fieldOf={fieldOf}
        submitLabel="Save as draft"
        saved="Draft saved. It needs its own approval."
        onClose={onClose}
      >
        {(draft) => (
          <>
            <Panel title="General">
              <FieldGrid>
                <TextField name="id" label="Recipe id" required disabled={after > 0} />
                <TextField name="name" label="Name" />
                <NumberField name="max_gap_s" label="Longest gap (s)" description="Between readings" placeholder="Yard default" />
              </FieldGrid>
            </Panel>
            {process === 'rotomoulding' && (
              <MouldingFields tolerance_c={toleranceOf({ process, limits: limitsOf(draft.limits) }, data.items)} />
            )}
            {process === 'lamination' && <LaminationFields />}
            {process === 'welding' && (
              <WeldingFields hasStages={draft.method === 'butt_fusion' || (Array.isArray(draft.phases) && draft.phases.length > 0)} />
            )}
            <DepartureFields draft={draft} rules={data.items} />
            {after > 0 && <EditPreview draft={{ ...draft, process }} />}
          </>
        )}
      </Form>
    </Box>
  )
}
