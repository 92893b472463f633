import { Alert, Button, type ButtonProps, Center, type ElementProps, List, Loader } from '@mantine/core'
import { IconAlertCircle } from '@tabler/icons-react'
import type { UseQueryResult } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { ApiError } from '../api/client.ts'
import { useLive } from '../live/store.ts'

/** Shows why something failed, field by field where the service names them. With no error it shows nothing. */
export function ErrorNote({ error }: { error: Error | null | undefined }) {
  if (!error) return null
  const problems = error instanceof ApiError ? error.problems : []
  const lines = problems.map(({ path, message }) => (path ? `${path}: ${message}` : message))
  return (
    <Alert icon={<IconAlertCircle color="var(--hw-bad)" aria-hidden />} bg="var(--hw-bad-tint)" p="sm">
      {lines.length > 1 ? (
        <List size="sm">
          {lines.map((line) => (
            <List.Item key={line}>{line}</List.Item>
          ))}
        </List>
      ) : (
        error.message
      )}
    </Alert>
  )
}

export const Loading = () => (
  <Center p="xl" role="status" aria-label="Loading">
    <Loader size="sm" />
  </Center>
)

/** Renders a query's data, or else its error or a spinner. */
export function Loaded<Data>({ query, children }: { query: UseQueryResult<Data>; children: (data: Data) => ReactNode }) {
  if (query.error) return <ErrorNote error={query.error} />
  return query.data === undefined ? <Loading /> : children(query.data)
}

/** A button that changes something. It is off while the connection is lost, since what it would act on may be stale. */
export function ActionButton({ disabled, ...props }: ButtonProps & ElementProps<'button', keyof ButtonProps>) {
  const online = useLive('online')
  return <Button {...props} disabled={disabled || !online} />
}
