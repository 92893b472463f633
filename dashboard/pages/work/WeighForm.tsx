import { Group, Text } from '@mantine/core'
import { IconCheck, IconProgress } from '@tabler/icons-react'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import { isAbove, isBelow, round } from '../../../rules/numbers.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Progress } from '../../../services/floor/progress.ts'
import type { ScaleEntry } from '../../../services/steps/scale.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { Caution } from './dialogs.tsx'
import { useRunEvent } from './entry.ts'
import { FromScale } from './FromScale.tsx'
import { NumberField, ScanForm, useNumber } from './fields.tsx'
import classes from './work.module.css'

export function WeighForm({ run, charge, into }: { run: RunSummary; charge: NonNullable<Progress['charge']>; into?: ScaleEntry }) {
  const { weighings_kg, weighed_kg, approved_kg, least_kg } = charge
  const weight = useNumber([0.001, QUANTITIES.powder_kg.plausible[1]])
  const [tried, setTried] = useState(false)
  const { record, busy, error } = useRunEvent(run)
  const total_kg = round(weighed_kg + (weight.value ?? 0))
  const short = least_kg !== undefined && isBelow(weighed_kg, least_kg)
  const heavy = approved_kg !== undefined && least_kg !== undefined && isAbove(total_kg - approved_kg, approved_kg - least_kg)

  function submit(): void {
    setTried(weight.value === undefined)
    if (weight.value !== undefined) record({ type: 'powder.weighed', powder_kg: weight.value, ...into }, () => weight.set(''))
  }

  return (
    <ScanForm label="Weigh" onSubmit={submit}>
      <div role="status">
        <Group justify="space-between">
          <div className={classes.big}>{weighed_kg} kg</div>
          {least_kg !== undefined && (
            <Tag tone="normal" icon={short ? IconProgress : IconCheck}>
              {short ? `${round(least_kg - weighed_kg, 6)} kg short` : 'Enough'}
            </Tag>
          )}
        </Group>
        <Text c="dimmed">
          {least_kg === undefined ? 'The run has no recipe to weigh against' : `At least ${least_kg} kg, for a charge of ${approved_kg} kg`}
          {weighings_kg.length > 1 && `. Weighed: ${weighings_kg.join(' + ')}`}
        </Text>
      </div>
      <FromScale run={run.id} into={into} />
      <NumberField label="Powder added (kg)" entry={weight} missing={tried} />
      {heavy && weight.value !== undefined && <Caution>That makes {total_kg} kg, more than the charge. Check the figure.</Caution>}
      <ErrorNote error={error} />
      <ActionButton type="submit" disabled={busy}>
        Record the weighing
      </ActionButton>
    </ScanForm>
  )
}
