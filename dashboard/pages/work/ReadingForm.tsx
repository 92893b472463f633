import { Text } from '@mantine/core'
import { useLocalStorage } from '@mantine/hooks'
import { useState } from 'react'
import { ASSET_QUANTITIES, QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { Recipe } from '../../../rules/schemas/recipe.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { quantityLabel } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'
import { useEntry } from './entry.ts'
import { CodeField, codeOf, NumberField, ScanForm } from './fields.tsx'
import { readNumber } from './typed.ts'
import classes from './work.module.css'

/** The points that the asset lists or has heard from, and those that the recipe of its latest run names. */
function usePoints(asset: Asset): string[] {
  const heard = [...useLive('latest').values()].filter((reading) => reading.asset === asset.id).map(({ sensor }) => sensor)
  const named = useLive('runs').find((run) => run.asset === asset.id)?.recipe?.id
  const recipe = useApi<{ items: Recipe[] }>('/recipes').data?.items.find(({ id }) => id === named)
  const phases = recipe?.process === 'rotomoulding' ? recipe.phases : []
  const needed = phases.flatMap(({ temperatures }) => temperatures.flatMap(({ sensor }) => sensor ?? []))
  return [...new Set([...needed, ...(asset.sensors ?? []).map(({ id }) => id), ...heard])]
}

export function ReadingForm({ asset, onDone }: { asset: Asset; onDone(): void }) {
  const points = usePoints(asset)
  const [remembered, remember] = useLocalStorage({ key: 'hullwatch-instrument', defaultValue: '', getInitialValueInEffect: false })
  const [instrument, setInstrument] = useState('')
  const [point, setPoint] = useState<string>()
  const [texts, setTexts] = useState<Partial<Record<Quantity, string>>>({})
  const [tried, setTried] = useState(false)
  const { send, busy, error } = useEntry()
  const sensor = point ?? (points.length > 1 ? '' : (points[0] ?? 'main'))
  const entries = ASSET_QUANTITIES[asset.kind].map((quantity) => ({
    quantity,
    text: texts[quantity] ?? '',
    set: (text: string) => setTexts({ ...texts, [quantity]: text }),
    ...readNumber(texts[quantity] ?? '', QUANTITIES[quantity].plausible),
  }))
  const empty = entries.every(({ text }) => text.trim() === '')

  function submit(): void {
    setTried(true)
    if (empty || entries.some((entry) => entry.error) || !instrument.trim() || !sensor.trim()) return
    remember(instrument.trim())
    const values = Object.fromEntries(entries.map(({ quantity, value }) => [quantity, value]))
    void send(path`/assets/${asset.id}/manual-readings`, { ...values, instrument, sensor: codeOf(sensor, points) }, onDone)
  }

  return (
    <ScanForm label="Manual reading" onSubmit={submit}>
      <CodeField
        label="Instrument"
        first
        value={instrument}
        onChange={setInstrument}
        codes={remembered ? [remembered] : []}
        missing={tried}
      />
      <CodeField
        label="Measuring point"
        value={sensor}
        onChange={setPoint}
        codes={points}
        unknown={points.length > 0 ? (code) => `${code} is a new point here. If that is right, tap the next field` : undefined}
        missing={tried}
      />
      <div className={classes.fields} style={{ gridTemplateColumns: 'repeat(auto-fit, minmax(min(100%, 16rem), 1fr))' }}>
        {entries.map((entry) => (
          <NumberField key={entry.quantity} label={`${quantityLabel(entry.quantity)} (${QUANTITIES[entry.quantity].unit})`} entry={entry} />
        ))}
      </div>
      <ErrorNote error={tried && empty ? new Error('Type at least one value.') : error} />
      <Text c="dimmed">It is timed now, judged like any reading and marked as manual. It cannot be changed afterwards.</Text>
      <ActionButton type="submit" disabled={busy}>
        Record the reading
      </ActionButton>
    </ScanForm>
  )
}
