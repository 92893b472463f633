import { Button, Group, Text } from '@mantine/core'
import { IconSquare, IconSquareCheck } from '@tabler/icons-react'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Ply } from '../../../rules/schemas/lamination-recipe.ts'
import type { Progress } from '../../../services/floor/progress.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { useNow } from '../../live/store.ts'
import { Caution } from './dialogs.tsx'
import { useRunEvent } from './entry.ts'
import { NumberField, ScanForm, useNumber } from './fields.tsx'
import { timingOf } from './words.ts'
import classes from './work.module.css'

type LayUp = NonNullable<Progress['lay_up']>

const KINDS = { csm: 'Mat', wr: 'Woven roving' }

const Toggle = ({ on, onClick, children }: { on: boolean; onClick(): void; children: string }) => (
  <Button
    variant="default"
    aria-pressed={on}
    leftSection={on ? <IconSquareCheck aria-hidden /> : <IconSquare aria-hidden />}
    onClick={onClick}
  >
    {children}
  </Button>
)

function Wait({ lay_up: { ply_due, abrade_after } }: { lay_up: LayUp }) {
  const now = useNow()
  if (abrade_after !== undefined && now > abrade_after) return <Caution>The last ply has cured. Abrade it before laying this one.</Caution>
  const timing = ply_due && timingOf(ply_due, now)
  if (timing?.side === 'late') return <Caution>The last ply is too old to bond well. Ask QA before laying this one.</Caution>
  return timing && <Text className="figures">{timing.words}</Text>
}

function PlyFields({ lay_up, entry }: { lay_up: LayUp; entry: ReturnType<typeof useRunEvent> }) {
  const { next_ply: planned, plies_laid, plies_planned } = lay_up
  const [kind, setKind] = useState<Ply['kind']>(planned.kind ?? 'csm')
  const weight = useNumber([1, 10_000], String(planned.weight_g_m2 ?? ''))
  const [abraded, setAbraded] = useState(false)
  const [tried, setTried] = useState(false)
  const strays =
    plies_planned !== undefined && weight.value !== undefined && (kind !== planned.kind || weight.value !== planned.weight_g_m2)

  function submit(): void {
    setTried(true)
    if (weight.value !== undefined)
      entry.record({ type: 'ply.laid', ply: planned.ply, kind, weight_g_m2: weight.value, abraded: abraded || undefined })
  }

  return (
    <ScanForm label="Ply" onSubmit={submit}>
      <div role="status">
        <div className={classes.big}>
          {planned.kind && `Next: ${planned.weight_g_m2} g/m² ${KINDS[planned.kind].toLowerCase()}`}
          {!planned.kind && (plies_planned ? 'Every ply is laid' : `Next: ply ${planned.ply}`)}
        </div>
        <Text c="dimmed">
          {plies_planned ? `${plies_laid} of ${plies_planned} laid` : `${plies_laid} laid. The recipe has no schedule`}
        </Text>
      </div>
      {(planned.kind || !plies_planned) && <Wait lay_up={lay_up} />}
      <Group gap="sm" align="flex-end">
        <NumberField label="Weight (g/m²)" entry={weight} missing={tried} />
        {(['csm', 'wr'] as const).map((choice) => (
          <Toggle key={choice} on={kind === choice} onClick={() => setKind(choice)}>
            {KINDS[choice]}
          </Toggle>
        ))}
        <Toggle on={abraded} onClick={() => setAbraded(!abraded)}>
          Abraded first
        </Toggle>
      </Group>
      {strays && <Caution>The schedule does not ask for this ply. Recorded so, it fails the run.</Caution>}
      <ErrorNote error={entry.error} />
      <ActionButton type="submit" disabled={entry.busy}>
        Record ply {planned.ply}
      </ActionButton>
    </ScanForm>
  )
}

/** The fields start afresh for each ply, while the guard against a double tap lasts from one to the next. */
export function PlyForm({ run, lay_up }: { run: RunSummary; lay_up: LayUp }) {
  return <PlyFields key={lay_up.plies_laid} lay_up={lay_up} entry={useRunEvent(run)} />
}
