import { FileButton, Text } from '@mantine/core'
import { type DragEvent, type ReactNode, useRef } from 'react'
import { ActionButton } from '../components/feedback.tsx'
import classes from './forms.module.css'

interface Props {
  label: string
  multiple?: boolean
  loading?: boolean
  onFiles(files: File[]): void
  /** The words beside the button. */
  children: ReactNode
}

/** A place to drop files, with a button for choosing them. The same file can be chosen twice in a row. */
export function FileDrop({ label, multiple = false, loading, onFiles, children }: Props) {
  const reset = useRef<() => void>(null)
  function choose(chosen: File | File[] | null): void {
    onFiles([chosen ?? []].flat())
    reset.current?.()
  }
  function drop(event: DragEvent): void {
    event.preventDefault()
    choose([...event.dataTransfer.files])
  }
  return (
    <fieldset className={classes.drop} aria-label={label} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <FileButton multiple={multiple} resetRef={reset} onChange={choose}>
        {(props) => (
          <ActionButton {...props} variant="default" loading={loading}>
            {multiple ? 'Choose files' : 'Choose a file'}
          </ActionButton>
        )}
      </FileButton>
      <Text size="sm" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
        {children}
      </Text>
    </fieldset>
  )
}
