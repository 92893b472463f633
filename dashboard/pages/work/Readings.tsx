import { Card, Text } from '@mantine/core'
import { IconPencil } from '@tabler/icons-react'
import { useState } from 'react'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { HOUR_MS } from '../../../rules/time.ts'
import type { ManualReading } from '../../../services/floor/manual-readings.ts'
import { useApi } from '../../api/queries.ts'
import { ActionButton } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { measure, quantityLabel } from '../../format/values.ts'
import { serviceNow } from '../../live/store.ts'
import { Sheet } from './dialogs.tsx'
import { ReadingForm } from './ReadingForm.tsx'
import classes from './work.module.css'

const SHOWN = 6

export function Readings({ asset }: { asset: Asset }) {
  const [typing, setTyping] = useState(false)
  const [from] = useState(() => Math.round(serviceNow() - 24 * HOUR_MS))
  const recent = useApi<{ items: ManualReading[] }>('/manual-readings', { asset: asset.id, from }).data?.items.slice(-SHOWN) ?? []
  const time = useTime()
  return (
    <Section title="Manual readings">
      <ActionButton variant="default" leftSection={<IconPencil aria-hidden />} onClick={() => setTyping(true)}>
        Type in a reading
      </ActionButton>
      {recent.length > 0 && (
        <Card component="ul" className={classes.list} p="md">
          {recent.toReversed().map(({ sensor, quantity, ts, value, by, instrument }) => (
            <li key={[sensor, quantity, ts, value].join()}>
              {quantityLabel(quantity)} at {sensor}: <b>{measure(quantity, value)}</b>
              <Text size="sm" c="dimmed">
                {time.recent(ts)} · by {by} with {instrument}
              </Text>
            </li>
          ))}
        </Card>
      )}
      {typing && (
        <Sheet title="Type in a reading" onClose={() => setTyping(false)}>
          <ReadingForm asset={asset} onDone={() => setTyping(false)} />
        </Sheet>
      )}
    </Section>
  )
}
