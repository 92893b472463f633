import { Button, Group, Modal, Stack } from '@mantine/core'
import type { UseFormReturnType } from '@mantine/form'
import type { UseMutationResult } from '@tanstack/react-query'
import { type ReactNode, useEffect, useState } from 'react'
import { ApiError } from '../api/client.ts'
import { ActionButton, ErrorNote } from '../components/feedback.tsx'

interface Frame {
  title: string
  onClose(): void
  children: ReactNode
}

/** Open for as long as it is mounted. A stray tap beside it does not throw away what it holds. */
export function Dialog({ title, onClose, children }: Frame) {
  const [opener] = useState(document.activeElement)
  useEffect(() => () => (opener as HTMLElement | null)?.focus(), [opener])
  return (
    <Modal.Root opened centered onClose={onClose} closeOnClickOutside={false}>
      <Modal.Overlay />
      <Modal.Content>
        <Modal.Header role="none">
          <Modal.Title fw={600} miw={0} style={{ overflowWrap: 'anywhere' }}>
            {title}
          </Modal.Title>
          <Modal.CloseButton aria-label="Close" />
        </Modal.Header>
        <Modal.Body>{children}</Modal.Body>
      </Modal.Content>
    </Modal.Root>
  )
}

interface Props<Values> extends Frame {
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
