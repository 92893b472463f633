import { Checkbox, Input, ScrollArea, Stack, Switch, Text } from '@mantine/core'
import { useState } from 'react'
import { useLocation } from 'wouter'
import { MAX_DRAFT_RUNS } from '../../../rules/draft/many.ts'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Process } from '../../../rules/schemas/recipe.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { FormDialog, useFormField } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'

function RunTicks({ runs }: { runs: RunSummary[] }) {
  const { dateTime } = useTime()
  const { value: ticked = [], error, set } = useFormField<string[]>('runs')
  const ids = runs.map(({ id }) => id)
  const count = ids.filter((id) => ticked.includes(id)).length
  if (runs.length === 0)
    return (
      <Text size="sm" c="dimmed">
        No such run has been completed yet.
      </Text>
    )
  return (
    <Stack gap="xs">
      <Checkbox
        label={`All ${runs.length} (${ticked.length} ticked)`}
        checked={count === ids.length}
        indeterminate={count > 0 && count < ids.length}
        onChange={() => set(count === ids.length ? [] : ids)}
      />
      <ScrollArea.Autosize mah={300} type="auto">
        <Checkbox.Group aria-label="Sound runs" value={ticked} onChange={set}>
          <Stack gap="xs" py={4}>
            {runs.map(({ id, started_at, asset, recipe, verdict }) => (
              <Checkbox
                key={id}
                value={id}
                label={id}
                description={[dateTime(started_at), asset, recipe?.id, label(verdict)].filter(Boolean).join(' · ')}
              />
            ))}
          </Stack>
        </Checkbox.Group>
      </ScrollArea.Autosize>
      {error && <Input.Error>{error}</Input.Error>}
    </Stack>
  )
}

function RunChoice({ id, process }: { id: string | undefined; process: Process }) {
  const [any, setAny] = useState(id === undefined)
  const runs = useApi<{ items: RunSummary[] }>('/runs', { process, recipe: any ? undefined : id, open: false, limit: MAX_DRAFT_RUNS })
  return (
    <>
      {id !== undefined && (
        <Switch label="Show the runs of other recipes too" checked={any} onChange={({ target }) => setAny(target.checked)} />
      )}
      <Loaded query={runs}>{({ items }) => <RunTicks runs={items.filter(({ verdict }) => verdict !== 'aborted')} />}</Loaded>
    </>
  )
}

/** With no `id`, it asks for one, and drafts a moulding recipe. */
export function DraftFromRuns({ id, process = 'rotomoulding' }: { id?: string; process?: Process }) {
  const [, navigate] = useLocation()
  return (
    <FormDialog<{ id: string; name?: string; runs?: string[] }>
      button="Draft from runs"
      title="Draft a recipe from sound runs"
      submitLabel="Save the draft"
      saved="Draft saved. It needs its own approval."
      initial={{ id }}
      fieldOf={(field) => (field.startsWith('runs') ? 'runs' : field)}
      save={async ({ id: chosen, name, runs = [] }) => {
        await api.post(path`/recipes/${chosen}/draft`, { name, runs })
        navigate(path`/recipes/${chosen}`)
      }}
    >
      <Text size="sm">
        Tick the runs whose hulls proved sound, whatever their verdicts say.
        {process === 'rotomoulding' && ' Take eight or more, some from a cold mould and some from a warm one.'}
      </Text>
      {id === undefined && (
        <>
          <TextField name="id" label="Recipe id" description="A new id, or an existing one for a further revision" required />
          <TextField name="name" label="Name" />
        </>
      )}
      <RunChoice id={id} process={process} />
    </FormDialog>
  )
}
