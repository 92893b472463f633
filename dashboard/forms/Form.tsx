import { Button, Group, Stack } from '@mantine/core'
import { useForm } from '@mantine/form'
import { useDisclosure } from '@mantine/hooks'
import { notifications } from '@mantine/notifications'
import { useMutation } from '@tanstack/react-query'
import { createContext, type ReactNode, useContext, useEffect, useRef, useState } from 'react'
import { ApiError } from '../api/client.ts'
import { refresh } from '../api/queries.ts'
import { Dialog } from '../components/Dialog.tsx'
import { ActionButton, ErrorNote } from '../components/feedback.tsx'
import { inPlainWords, valueAt, withoutBlanks, withValue } from './values.ts'

interface Fields {
  values: object
  errors: Record<string, ReactNode>
  /** The names that have a place on screen for their error. */
  shown: Set<string>
  set(name: string, value: unknown): void
}

const FieldsContext = createContext<Fields | null>(null)

/** One value of the surrounding form, with the service's complaint about it, which the caller must show. */
export function useFormField<Value>(name: string) {
  const fields = useContext(FieldsContext)
  if (!fields) throw new Error(`Field ${name} is outside a form`)
  const { values, errors, shown, set } = fields
  useEffect(() => {
    shown.add(name)
    return () => void shown.delete(name)
  }, [shown, name])
  return { value: valueAt(values, name) as Value | undefined, error: errors[name], set: (value: Value | undefined) => set(name, value) }
}

export interface FormProps<Values extends object> {
  /** Whatever no field shows is sent back as it is. */
  initial: Partial<Values>
  /** Gets the values with blanks left out. They are unchecked: the service checks them. */
  save(values: Values): Promise<unknown>
  submitLabel?: string
  /** The toast after a success. */
  saved?: string
  /** Turns a problem's dotted path into a field's name, where the two differ. */
  fieldOf?(path: string, values: Values): string
  /** After a success, and on Cancel. */
  onClose?(): void
  children: ReactNode | ((values: Partial<Values>) => ReactNode)
}

/** Shows each of a refusal's problems beside its field, and the rest above the buttons. A success refreshes what is on screen. */
export function Form<Values extends object>({ initial, save, submitLabel = 'Save', saved, fieldOf, onClose, children }: FormProps<Values>) {
  const form = useForm<{ body: object }>({ initialValues: { body: initial } })
  const [shown] = useState(() => new Set<string>())
  const [unplaced, setUnplaced] = useState<Error>()
  const element = useRef<HTMLFormElement>(null)

  function showRefusal(error: Error, values: Values): void {
    const problems = error instanceof ApiError ? error.problems : []
    const placed = problems.map(({ path, message }) => {
      const dotted = path.replace(/\[(\d+)\]/g, '.$1')
      const name = fieldOf?.(dotted, values) ?? dotted
      return { path, message, name: shown.has(name) ? name : [...shown].find((field) => field.startsWith(`${name}.`)) }
    })
    form.setErrors(Object.fromEntries(placed.flatMap(({ name, message }) => (name ? [[name, inPlainWords(message)]] : []))))
    const rest = placed.filter(({ name }) => !name)
    const summary = rest[0] ? `${rest[0].path}: ${rest[0].message}` : 'Nothing was saved. Correct the marked fields.'
    setUnplaced(problems.length > 0 ? new ApiError(422, summary, rest) : error)
    requestAnimationFrame(() => element.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus())
  }

  const saving = useMutation({
    mutationFn: (values: Values) => save(values),
    onMutate: () => setUnplaced(undefined),
    onError: showRefusal,
    async onSuccess() {
      if (saved) notifications.show({ message: saved })
      await refresh()
      onClose?.()
    },
  })

  function set(name: string, value: unknown): void {
    form.setValues({ body: withValue(form.getValues().body, name.split('.'), value) as object })
    const isRelated = (other: string): boolean => `${other}.`.startsWith(`${name}.`) || name.startsWith(`${other}.`)
    form.setErrors(Object.fromEntries(Object.entries(form.errors).filter(([other]) => !isRelated(other))))
  }

  const { body } = form.values
  return (
    <form ref={element} onSubmit={form.onSubmit((values) => saving.mutate((withoutBlanks(values.body) ?? {}) as Values))}>
      <Stack>
        <FieldsContext value={{ values: body, errors: form.errors, shown, set }}>
          {typeof children === 'function' ? children(body) : children}
        </FieldsContext>
        <ErrorNote error={unplaced} />
        <Group justify="flex-end">
          {onClose && (
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
          )}
          <ActionButton type="submit" loading={saving.isPending}>
            {submitLabel}
          </ActionButton>
        </Group>
      </Stack>
    </form>
  )
}

interface DialogProps<Values extends object> extends Omit<FormProps<Values>, 'onClose'> {
  button: string
  /** Heads the dialog, and names a `compact` button for a screen reader. */
  title: string
  primary?: boolean
  /** For a table's row. */
  compact?: boolean
  size?: 'md' | 'lg' | 'xl'
}

/** A button that opens a form in a dialog, from fresh values each time. */
export function FormDialog<Values extends object>({ button, title, primary, compact, size = 'lg', ...form }: DialogProps<Values>) {
  const [opened, { open, close }] = useDisclosure()
  return (
    <>
      <ActionButton
        variant={primary ? 'filled' : 'default'}
        size={compact ? 'xs' : 'sm'}
        aria-label={compact ? title : undefined}
        onClick={open}
      >
        {button}
      </ActionButton>
      {opened && (
        <Dialog title={title} size={size} onClose={close}>
          <Form {...form} onClose={close} />
        </Dialog>
      )}
    </>
  )
}
