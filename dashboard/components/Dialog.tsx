import { Modal } from '@mantine/core'
import { type ReactNode, useEffect, useState } from 'react'

export interface DialogProps {
  title: string
  size?: 'md' | 'lg' | 'xl'
  onClose(): void
  children: ReactNode
}

/** Open for as long as it is mounted. A stray tap beside it does not throw away what it holds. */
export function Dialog({ title, size, onClose, children }: DialogProps) {
  const [opener] = useState(document.activeElement)
  useEffect(() => () => (opener as HTMLElement | null)?.focus(), [opener])
  return (
    <Modal.Root opened size={size} onClose={onClose} closeOnClickOutside={false} transitionProps={{ duration: 0 }}>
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
