import { Button, Group, Stack } from '@mantine/core'
import type { UseFormReturnType } from '@mantine/form'
import type { UseMutationResult } from '@tanstack/react-query'
import { ApiError } from '../api/client.ts'
import { Dialog, type DialogProps } from '../components/Dialog.tsx'
import { ActionButton, ErrorNote } from '../components/feedback.tsx'

interface Props<Values> extends DialogProps {
  action: string
  form: Pick<UseFormReturnType<Values>, 'onSubmit' | 'setErrors'>
  attempt: Pick<UseMutationResult<unknown, Error, Values>, 'error' | 'isPending' | 'mutate'>
}

/** What the service says of single fields, as a form shows it. */
function fieldErrors(error: Error | null): Record<string, string> | undefined {
  if (!(error instanceof ApiError) || error.problems.length === 0) return undefined
  if (!error.problems.every(({ path }) => /^\w+$/.test(path))) return undefined
  return Object.fromEntries(error.problems.map(({ path, message }) => [path, `The ${path.replaceAll('_', ' ')} ${message}`]))
}

export function FormDialog<Values>({ title, action, form, attempt, onClose, children }: Props<Values>) {
  const onSubmit = form.onSubmit((values) => attempt.mutate(values, { onError: (error) => form.setErrors(fieldErrors(error) ?? {}) }))
  return (
    <Dialog title={title} onClose={onClose}>
      <form onSubmit={onSubmit}>
        <Stack>
          {children}
          {!fieldErrors(attempt.error) && <ErrorNote error={attempt.error} />}
          <Group justify="flex-end">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <ActionButton type="submit" loading={attempt.isPending}>
              {action}
            </ActionButton>
          </Group>
        </Stack>
      </form>
    </Dialog>
  )
}
