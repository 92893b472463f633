import { ActionIcon, Button, Group, Input, SimpleGrid, Stack, Text, Textarea } from '@mantine/core'
import { IconX } from '@tabler/icons-react'
import { useState } from 'react'
import type { Curve } from '../../../rules/curve.ts'
import { useFormField } from '../../forms/Form.tsx'
import { NumberField } from '../../forms/fields.tsx'
import { CurvePlot } from './CurvePlot.tsx'
import { parseCurve } from './curve-text.ts'

function PasteBox({ onCurve }: { onCurve(curve: Curve): void }) {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  function take(): void {
    try {
      onCurve(parseCurve(text))
    } catch (refusal) {
      setError((refusal as Error).message)
    }
  }
  return (
    <>
      <Textarea
        label="Two columns: seconds and °C"
        rows={5}
        autoFocus
        value={text}
        error={error}
        onChange={({ target }) => setText(target.value)}
      />
      <Button size="xs" onClick={take}>
        Replace the points
      </Button>
    </>
  )
}

/** A drafted recipe has hundreds of points in all, which few will edit by hand. */
const FEW_POINTS = 8

interface Props {
  name: string
  title?: string
  duration_s: unknown
  tolerance_c?: number
}

/** A curve's points beside their live preview. In a grid it takes one cell while it is folded, and then the whole row. */
export function CurveField({ name, title, duration_s, tolerance_c }: Props) {
  const { value: points = [], error, set } = useFormField<unknown[][]>(name)
  const [pasting, setPasting] = useState(false)
  const [unfolded, setUnfolded] = useState(points.length <= FEW_POINTS)
  const drawn = points.filter(([time, value]) => Number.isFinite(time) && Number.isFinite(value)) as Curve
  return (
    <SimpleGrid cols={{ base: 1, sm: unfolded ? 2 : 1 }} style={unfolded ? { gridColumn: '1 / -1' } : undefined}>
      <Stack gap={6}>
        {title && (
          <Text size="sm" fw={600}>
            {title}
          </Text>
        )}
        <Group gap="xs" pr={40} grow display={unfolded ? undefined : 'none'}>
          <Text size="sm" fw={500}>
            Time (s)
          </Text>
          <Text size="sm" fw={500}>
            °C
          </Text>
        </Group>
        {[...(unfolded ? points.keys() : [])].map((index) => (
          <Group key={index} gap="xs" wrap="nowrap" align="flex-start">
            <Group gap="xs" grow flex={1} align="flex-start">
              <NumberField name={`${name}.${index}.0`} aria-label={`Point ${index + 1}, seconds`} />
              <NumberField name={`${name}.${index}.1`} aria-label={`Point ${index + 1}, °C`} />
            </Group>
            <ActionIcon
              variant="subtle"
              size={30}
              mt={3}
              aria-label={`Remove point ${index + 1}`}
              onClick={() => set(points.toSpliced(index, 1))}
            >
              <IconX size={16} aria-hidden />
            </ActionIcon>
          </Group>
        ))}
        {error && <Input.Error>{error}</Input.Error>}
        <Group gap="xs">
          <Button variant="default" size="xs" onClick={() => (unfolded ? set([...points, [undefined, undefined]]) : setUnfolded(true))}>
            {unfolded ? 'Add point' : `Edit the ${points.length} points`}
          </Button>
          <Button variant="default" size="xs" aria-expanded={pasting} onClick={() => setPasting(!pasting)}>
            Paste from a spreadsheet
          </Button>
          {drawn.length === points.length && drawn.some(([time], index) => time < (drawn[index - 1]?.[0] ?? 0)) && (
            <Button variant="default" size="xs" onClick={() => set(drawn.toSorted(([a], [b]) => a - b))}>
              Sort by time
            </Button>
          )}
        </Group>
        {pasting && (
          <PasteBox
            onCurve={(curve) => {
              set(curve)
              setPasting(false)
            }}
          />
        )}
      </Stack>
      <CurvePlot
        label="Preview of the curve"
        curve={drawn}
        duration_s={typeof duration_s === 'number' ? duration_s : 0}
        tolerance_c={tolerance_c}
      />
    </SimpleGrid>
  )
}
