import { Alert } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import { useTime } from '../format/time.ts'
import { useLive } from '../live/store.ts'

/** Says on every page what is wrong with the service itself. A full disk can tell of itself in no other way. */
export function SystemBanner({ bare }: { bare?: boolean }) {
  const { recent } = useTime()
  const banners = useLive('faults').map(({ rule, title, message, since, grave }) => (
    <Alert
      key={rule}
      variant={grave ? 'filled' : 'light'}
      color="yellow"
      bg={grave ? 'var(--hw-bad-fill)' : undefined}
      c={grave ? 'white' : 'var(--mantine-color-text)'}
      icon={<IconAlertTriangle aria-hidden />}
      mb="xs"
      styles={{ message: { color: 'inherit', overflowWrap: 'anywhere', ...(bare && { fontSize: 'max(1rem, 1.4vw)' }) } }}
    >
      <b>
        {title} ({recent(Date.parse(since))}).
      </b>{' '}
      {message}
    </Alert>
  ))
  return <div>{banners}</div>
}
