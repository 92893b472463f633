import { Button, Group, Stack, Text } from '@mantine/core'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import type { ShotProgress } from '../../../services/floor/progress.ts'
import { label } from '../../format/values.ts'
import { Caution } from './dialogs.tsx'
import { WeighForm } from './WeighForm.tsx'

function Choice<Value extends string | number>({
  name,
  options,
  chosen,
  onChoose,
}: {
  name: string
  options: [Value, string][]
  chosen: Value | undefined
  onChoose(value: Value): void
}) {
  return (
    <Group gap="xs" role="group" aria-label={name}>
      {options.map(([value, words]) => (
        <Button
          key={value}
          variant={value === chosen ? 'filled' : 'default'}
          aria-pressed={value === chosen}
          onClick={() => onChoose(value)}
        >
          {words}
        </Button>
      ))}
    </Group>
  )
}

const nameOf = ({ shot, phase = '' }: ShotProgress): string => `Shot ${shot}: ${label(phase).toLowerCase()}`

/** Weighs any shot that has not begun, the next one first. A lot is asked for only where more than one would do. */
export function Shots({ run, shots }: { run: RunSummary; shots: ShotProgress[] }) {
  const [picked, setPicked] = useState<number>()
  const [lots, setLots] = useState<Record<number, string>>({})
  const ahead = shots.filter(({ begun }) => !begun)
  const shot = ahead.find((one) => one.shot === picked) ?? ahead[0]
  if (!shot) return null
  const fitting = shot.lots ?? []
  const offered = fitting.length > 0 ? fitting : run.lots
  const lot = fitting.length === 1 ? fitting[0] : lots[shot.shot]
  return (
    <Stack gap="sm">
      {ahead.length > 1 && (
        <Choice<number> name="Shot" options={ahead.map((one) => [one.shot, nameOf(one)])} chosen={shot.shot} onChoose={setPicked} />
      )}
      <Text size="lg" fw={600}>
        {[nameOf(shot), shot.material, lot && `lot ${lot}`].filter(Boolean).join(' · ')}
      </Text>
      {fitting.length === 0 && (
        <Caution>None of this job's lots is registered as {shot.material ?? 'powder'}. Check the bag, and tell QA.</Caution>
      )}
      {fitting.length !== 1 && offered.length > 0 && (
        <Choice
          name="Lot"
          options={offered.map((id) => [id, `Lot ${id}`])}
          chosen={lot}
          onChoose={(id) => setLots({ ...lots, [shot.shot]: id })}
        />
      )}
      {lot === undefined && offered.length > 0 ? (
        <Text c="dimmed">Tap the lot that this shot is weighed from.</Text>
      ) : (
        <WeighForm key={shot.shot} run={run} charge={shot} into={{ shot: shot.shot, lot }} />
      )}
    </Stack>
  )
}
