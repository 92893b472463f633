import { type CSSVariablesResolver, createTheme } from '@mantine/core'

export const theme = createTheme({
  primaryColor: 'steel',
  primaryShade: { light: 7, dark: 6 },
  defaultRadius: 'sm',
  respectReducedMotion: true,
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '1.0625rem' }, h3: { fontSize: '1rem' } },
  },
  colors: {
    steel: ['#eef3f8', '#dde6ef', '#bccddd', '#a3bcd3', '#9db8d1', '#5f83a5', '#476b8d', '#33506b', '#294157', '#1f3243'],
    dark: ['#e4e7eb', '#c3c9d0', '#a6aeb8', '#8d96a1', '#3d444d', '#30363e', '#272c33', '#1f2328', '#16191d', '#101215'],
  },
  components: {
    Notification: { defaultProps: { withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } } },
    Card: { defaultProps: { withBorder: true, radius: 'md', padding: 'md', bg: 'var(--mantine-color-body)' } },
  },
})

/** Mantine's own greys and reds for text fall short of WCAG AA. */
const readable = {
  '--mantine-color-dimmed': 'var(--hw-muted)',
  '--mantine-color-placeholder': 'var(--hw-muted)',
  '--mantine-color-error': 'var(--hw-bad)',
}

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: { ...readable, '--mantine-color-text': '#1b2129' },
  dark: readable,
})
