import { Autocomplete, Stack, TextInput } from '@mantine/core'
import { type KeyboardEvent, type ReactNode, useState } from 'react'
import { matchCode, readNumber, type Typed } from './typed.ts'

function moveOn(event: KeyboardEvent<HTMLFormElement>): void {
  const { target, currentTarget: form } = event
  if (event.key !== 'Enter' || !(target instanceof HTMLInputElement)) return
  const taken = event.defaultPrevented
  event.preventDefault()
  if (taken) return
  const stops = [...form.querySelectorAll<HTMLElement>('input:not([type=hidden]), button[type=submit]')]
  const next = stops[stops.indexOf(target) + 1]
  next?.focus()
  if (next instanceof HTMLInputElement) next.select()
}

/** Enter in a field goes to the next one, unless the field keeps it with `preventDefault`. Only the button submits. */
export function ScanForm({ label, onSubmit, children }: { label: string; onSubmit(): void; children: ReactNode }) {
  return (
    <form
      aria-label={label}
      noValidate
      autoComplete="off"
      onKeyDown={moveOn}
      onSubmit={(event) => {
        event.preventDefault()
        onSubmit()
      }}
    >
      <Stack gap="sm">{children}</Stack>
    </form>
  )
}

export interface NumberEntry extends Typed {
  text: string
  set(text: string): void
}

export function useNumber(range: readonly [number, number], initial = ''): NumberEntry {
  const [text, set] = useState(initial)
  return { text, set, ...readNumber(text, range) }
}

/** `missing` marks an empty field, once its form has been tried. */
export function NumberField({ label, entry, missing }: { label: string; entry: NumberEntry; missing?: boolean }) {
  return (
    <TextInput
      label={label}
      inputMode="decimal"
      value={entry.text}
      onChange={(event) => entry.set(event.currentTarget.value)}
      onKeyDown={(event) => event.key === 'Enter' && entry.error && keep(event)}
      error={entry.error ?? (missing && entry.value === undefined && 'Fill this in')}
    />
  )
}

/** Stays in the field with its text selected, so that the next scan replaces it. */
function keep(event: KeyboardEvent<HTMLInputElement>): void {
  event.preventDefault()
  event.currentTarget.select()
}

const SUGGESTIONS = 4

interface CodeProps {
  label: string
  value: string
  onChange(text: string): void
  /** Undefined while they load. */
  codes: string[] | undefined
  /** What to say of a code that is not among them. Left out, any code will do. */
  unknown?(code: string): string
  /** Takes each known code, scanned or tapped, while the focus stays for the next. */
  onTake?(code: string): void
  missing?: boolean
  first?: boolean
}

/** A code that is scanned, typed or tapped from a few suggestions. */
export function CodeField({ label, value, onChange, codes, unknown, onTake, missing, first }: CodeProps) {
  const [judged, setJudged] = useState<string>()
  const [open, setOpen] = useState(false)
  const code = value.trim()
  const match = codes && matchCode(code, codes)
  const complaint = code !== '' && codes && match === undefined ? unknown?.(code) : undefined

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.key !== 'Enter' || (open && event.currentTarget.getAttribute('aria-activedescendant'))) return
    setOpen(false)
    setJudged(value)
    if (complaint) keep(event)
    else if (onTake && code !== '') {
      event.preventDefault()
      onTake(match ?? code)
    }
  }

  return (
    <Autocomplete
      label={label}
      value={value}
      data={codes ?? []}
      limit={SUGGESTIONS}
      withScrollArea={false}
      openOnFocus={false}
      autoCapitalize="none"
      spellCheck={false}
      data-autofocus={first || undefined}
      data-mantine-stop-propagation={open || undefined}
      comboboxProps={{ withinPortal: false }}
      dropdownOpened={open}
      onDropdownOpen={() => setOpen(true)}
      onDropdownClose={() => setOpen(false)}
      onChange={onChange}
      // Mantine puts the option's text into the field after this call.
      onOptionSubmit={(option) => queueMicrotask(() => onTake?.(option))}
      onKeyDown={onKeyDown}
      onBlur={() => setJudged(value)}
      error={judged === value && complaint ? <span role="alert">{complaint}</span> : missing && code === '' && 'Fill this in'}
    />
  )
}

/** The code as the register spells it; undefined for an empty field. */
export const codeOf = (text: string, codes: string[] = []): string | undefined => matchCode(text, codes) ?? (text.trim() || undefined)
