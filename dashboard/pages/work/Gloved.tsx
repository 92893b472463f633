import { MantineThemeProvider } from '@mantine/core'
import { notifications } from '@mantine/notifications'
import { type ReactNode, useEffect } from 'react'
import classes from './work.module.css'

const field = { defaultProps: { size: 'xl' }, styles: { label: { fontSize: '1rem' }, error: { fontSize: '1rem' } } }

const THEME = {
  components: {
    Button: { classNames: { root: classes.button, label: classes.buttonLabel } },
    TextInput: field,
    Autocomplete: { ...field, classNames: { option: classes.option } },
  },
}

/** Far longer than a scanner takes between two keys. */
const SCAN_GAP_MS = 400

/** A scanner types its code and Enter wherever the focus is. On a button that would press it, so such a scan is dropped. */
function useStrayScanGuard(): void {
  useEffect(() => {
    let typedAt = Number.NEGATIVE_INFINITY
    function onKey(event: KeyboardEvent): void {
      if (event.target instanceof HTMLInputElement) return
      const presses = event.key === 'Enter' || event.key === ' '
      if (presses && event.timeStamp - typedAt > SCAN_GAP_MS) return
      if (presses) event.preventDefault()
      if (event.key === 'Enter') notifications.show({ id: 'stray-scan', message: 'That scan was not taken. Tap a field, and scan again.' })
      if (event.key.length === 1) typedAt = event.timeStamp
    }
    document.addEventListener('keydown', onKey, true)
    return () => document.removeEventListener('keydown', onKey, true)
  }, [])
}

/** Makes every button and field inside it fit for gloves and a scanner. */
export function Gloved({ children }: { children: ReactNode }) {
  useStrayScanGuard()
  return <MantineThemeProvider theme={THEME}>{children}</MantineThemeProvider>
}
