import { ActionIcon, Button, Group, Text } from '@mantine/core'
import { IconChevronLeft, IconChevronRight, IconZoomIn, IconZoomOut } from '@tabler/icons-react'
import type { Window } from '../../rules/reading.ts'
import { useTime } from '../format/time.ts'
import { scaled } from './zoom.ts'

const STEPS = [
  { name: 'Earlier', Shape: IconChevronLeft, factor: 1, shift: -0.5 },
  { name: 'Zoom in', Shape: IconZoomIn, factor: 0.5, shift: 0 },
  { name: 'Zoom out', Shape: IconZoomOut, factor: 2, shift: 0 },
  { name: 'Later', Shape: IconChevronRight, factor: 1, shift: 0.5 },
]

export function ZoomBar({ window, zoomed, onZoom }: { window: Window; zoomed: boolean; onZoom: (window?: Window) => void }) {
  const { dateTime, date, time } = useTime()
  return (
    <Group justify="space-between" gap="xs">
      <Text size="sm" className="figures">
        Showing {dateTime(window.from)} to {(date(window.from) === date(window.to) ? time : dateTime)(window.to)}
      </Text>
      <Group gap="xs">
        <ActionIcon.Group>
          {STEPS.map(({ name, Shape, factor, shift }) => (
            <ActionIcon
              key={name}
              variant="default"
              size={42}
              aria-label={name}
              title={name}
              onClick={() => onZoom(scaled(window, factor, shift))}
            >
              <Shape size={20} aria-hidden />
            </ActionIcon>
          ))}
        </ActionIcon.Group>
        <Button variant="default" h={42} disabled={!zoomed} onClick={() => onZoom()}>
          Reset zoom
        </Button>
      </Group>
    </Group>
  )
}
