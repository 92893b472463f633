import { Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core'
import { useDisclosure } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { useLocation } from 'wouter'
import { DraftRequest } from '../../../rules/draft/index.ts'
import type { RunSummary } from '../../../rules/finding.ts'
import { api, path } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { Dialog } from '../../components/Dialog.tsx'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { label } from '../../format/values.ts'

const METHODS = DraftRequest.shape.method.unwrap().options

function requestOf(form: FormData) {
  const text = (name: string) => String(form.get(name) ?? '').trim() || undefined
  const interval = [text('shortest'), text('longest')]
  return {
    id: text('id'),
    name: text('name'),
    method: text('method'),
    ply_interval_s: interval.some(Boolean) ? interval.map((minutes) => Number(minutes) * 60) : undefined,
  }
}

export function DraftRecipe({ run }: { run: RunSummary }) {
  const [opened, { open, close }] = useDisclosure()
  const [, navigate] = useLocation()
  const draft = useMutation({
    mutationFn: (form: FormData) => api.post<{ id: string }>(path`/runs/${run.id}/draft-recipe`, requestOf(form)),
    onSuccess({ id }) {
      void refresh('/recipes')
      navigate(path`/recipes/${id}`)
    },
  })
  return (
    <>
      <Button variant="default" onClick={open}>
        Draft a recipe
      </Button>
      {opened && (
        <Dialog onClose={close} size="md" title="Draft a recipe from this run">
          <form
            onSubmit={(event) => {
              event.preventDefault()
              draft.mutate(new FormData(event.currentTarget))
            }}
          >
            <Stack gap="sm">
              <Text size="sm">The draft takes its figures from this run's readings. Nothing is judged by it until it is approved.</Text>
              <TextInput
                name="id"
                label="Recipe id"
                description="A new id, or an existing one for a further revision"
                required
                data-autofocus
              />
              <TextInput name="name" label="Name" />
              {run.process === 'welding' && (
                <NativeSelect
                  name="method"
                  label="Method"
                  data={[{ value: '', label: "As in the run's procedure" }, ...METHODS.map((value) => ({ value, label: label(value) }))]}
                />
              )}
              {run.process === 'lamination' && (
                <Group grow align="flex-end">
                  <TextInput name="shortest" type="number" min={0} step="any" label="Least time between plies, min" />
                  <TextInput name="longest" type="number" min={0} step="any" label="Most time between plies, min" />
                </Group>
              )}
              <ErrorNote error={draft.error} />
              <ActionButton type="submit" loading={draft.isPending}>
                Save the draft
              </ActionButton>
            </Stack>
          </form>
        </Dialog>
      )}
    </>
  )
}
