import { Alert, Button, Group, Modal, Stack } from '@mantine/core'
import { useMediaQuery, useTimeout } from '@mantine/hooks'
import { IconAlertTriangle } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { CodeField, ScanForm } from './fields.tsx'

/** The button may open under the finger that is still double-tapping. */
const ARM_MS = 500

interface Framed {
  title: string
  onClose(): void
  children?: ReactNode
}

/** A brush of the glove beside it closes nothing. */
export function Sheet({ title, onClose, children }: Framed) {
  const narrow = useMediaQuery('(max-width: 36em)', undefined, { getInitialValueInEffect: false })
  return (
    <Modal.Root opened onClose={onClose} size="lg" fullScreen={narrow} closeOnClickOutside={false}>
      <Modal.Overlay />
      <Modal.Content>
        <Modal.Header role="none">
          <Modal.Title fz="xl" fw={600} lh={1.25}>
            {title}
          </Modal.Title>
          <Modal.CloseButton size={56} aria-label="Close" />
        </Modal.Header>
        <Modal.Body>{children}</Modal.Body>
      </Modal.Content>
    </Modal.Root>
  )
}

export const Caution = ({ children }: { children: ReactNode }) => (
  <Alert
    icon={<IconAlertTriangle color="var(--hw-caution)" aria-hidden />}
    bg="var(--hw-caution-tint)"
    p="sm"
    styles={{ message: { fontSize: '1rem' } }}
  >
    {children}
  </Alert>
)

interface ConfirmProps extends Framed {
  action: string
  /** If given, a reason is required, and these are one tap away. */
  reasons?: string[]
  entry: { busy: boolean; error: Error | null }
  onConfirm(reason: string | undefined): void
}

export function Confirm({ action, reasons, entry, onConfirm, children, ...frame }: ConfirmProps) {
  const [reason, setReason] = useState('')
  const [armed, setArmed] = useState(false)
  const [tried, setTried] = useState(false)
  useTimeout(() => setArmed(true), ARM_MS, { autoInvoke: true })
  function submit(): void {
    setTried(true)
    if (!reasons || reason.trim()) onConfirm(reason.trim() || undefined)
  }
  return (
    <Sheet {...frame}>
      <ScanForm label={action} onSubmit={submit}>
        {children}
        {reasons && (
          <Stack gap="xs">
            <CodeField label="Reason" value={reason} onChange={setReason} codes={[]} missing={tried} />
            {reasons.map((usual) => (
              <Button key={usual} variant="default" fw={400} onClick={() => setReason(usual)}>
                {usual}
              </Button>
            ))}
          </Stack>
        )}
        {tried && <ErrorNote error={entry.error} />}
        <Group grow mt="sm" align="stretch">
          <Button variant="default" onClick={frame.onClose}>
            Go back
          </Button>
          <ActionButton type="submit" disabled={!armed || entry.busy}>
            {action}
          </ActionButton>
        </Group>
      </ScanForm>
    </Sheet>
  )
}
