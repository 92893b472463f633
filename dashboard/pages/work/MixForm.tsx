import { Text } from '@mantine/core'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import { round, toldApart } from '../../../rules/numbers.ts'
import type { Progress } from '../../../services/floor/progress.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { sideOf } from '../../format/values.ts'
import { Caution } from './dialogs.tsx'
import { useRunEvent } from './entry.ts'
import { NumberField, ScanForm, useNumber } from './fields.tsx'
import classes from './work.module.css'

/** Grams of catalyst in a kilogram of resin, for each per cent. */
const G_PER_KG_PCT = 10

function Dose({ resin_kg, catalyst_g, range }: { resin_kg?: number; catalyst_g?: number; range?: [number, number] }) {
  const [low, high] = range ?? []
  const share = resin_kg === undefined || catalyst_g === undefined ? undefined : catalyst_g / resin_kg / G_PER_KG_PCT
  const side = share === undefined ? undefined : sideOf(share, { low, high })
  const grams = resin_kg && range?.map((pct) => round(pct * resin_kg * G_PER_KG_PCT, 1)).join(' to ')
  return (
    <>
      <div role="status">
        <div className={classes.big}>
          {share === undefined ? '–' : side ? toldApart(share, { low, high }[side] ?? 0)[0] : round(share, 2)} % catalyst
        </div>
        <Text c="dimmed">
          {range ? `The recipe allows ${low} to ${high} %` : 'The recipe gives no range'}
          {grams && `, which is ${grams} g`}
        </Text>
      </div>
      {side && (
        <Caution>Too {side === 'low' ? 'little' : 'much'} catalyst. Do not use this mix; if it is already on the mould, record it.</Caution>
      )}
    </>
  )
}

export function MixForm({ run, lay_up }: { run: RunSummary; lay_up: NonNullable<Progress['lay_up']> }) {
  const resin = useNumber([0.001, 1000])
  const catalyst = useNumber([0, 50_000])
  const temperature = useNumber([-20, 100])
  const [tried, setTried] = useState(false)
  const { record, busy, error } = useRunEvent(run)

  function submit(): void {
    const incomplete = resin.value === undefined || catalyst.value === undefined || temperature.error !== undefined
    setTried(incomplete)
    if (incomplete) return
    record({ type: 'resin.mixed', resin_kg: resin.value, catalyst_g: catalyst.value, resin_temp_c: temperature.value }, () => {
      for (const entry of [resin, catalyst, temperature]) entry.set('')
    })
  }

  return (
    <ScanForm label="Mix" onSubmit={submit}>
      <div className={classes.fields}>
        <NumberField label="Resin (kg)" entry={resin} missing={tried} />
        <NumberField label="Catalyst (g)" entry={catalyst} missing={tried} />
        <NumberField label="Resin (°C)" entry={temperature} />
      </div>
      <Dose resin_kg={resin.value} catalyst_g={catalyst.value} range={lay_up.catalyst_pct} />
      <ErrorNote error={error} />
      <ActionButton type="submit" disabled={busy}>
        Record mix {lay_up.mixes + 1}
      </ActionButton>
    </ScanForm>
  )
}
