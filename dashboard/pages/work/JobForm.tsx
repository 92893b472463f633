import { Button, Group } from '@mantine/core'
import { IconX } from '@tabler/icons-react'
import { useState } from 'react'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { Lot } from '../../../rules/schemas/lot.ts'
import { PROCESS_OF, type Process, type Recipe } from '../../../rules/schemas/recipe.ts'
import { useApi } from '../../api/queries.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { useEntry } from './entry.ts'
import { CodeField, codeOf, ScanForm } from './fields.tsx'
import { matchCode } from './typed.ts'

const LABELS = { vessel: 'Vessel', recipe: 'Recipe', mould: 'Mould', crew: 'Crew', welder: 'Welder', seam: 'Seam' }
type Field = keyof typeof LABELS

const FIELDS: Record<Process, Field[]> = {
  rotomoulding: ['vessel', 'recipe', 'mould'],
  lamination: ['vessel', 'recipe', 'mould', 'crew'],
  welding: ['vessel', 'recipe', 'welder', 'seam'],
}

function useCodes<Item extends { id: string }>(route: string, keep: (item: Item) => boolean = () => true): string[] | undefined {
  return useApi<{ items: Item[] }>(route)
    .data?.items.filter(keep)
    .map(({ id }) => id)
}

/** Reads the registers ahead of the form, so that its first scan is already checked against them. */
export const useRegistersLoading = (): boolean =>
  [useApi('/recipes'), useApi('/moulds'), useApi('/welders'), useApi('/lots')].some(({ isPending }) => isPending)

export function JobForm({ asset, onDone }: { asset: Asset; onDone(): void }) {
  const process = PROCESS_OF[asset.kind] as Process
  const codes: Partial<Record<Field | 'lot', string[]>> = {
    recipe: useCodes<Recipe>('/recipes', (recipe) => recipe.process === process),
    mould: useCodes('/moulds'),
    welder: useCodes('/welders'),
    lot: useCodes<Lot>('/lots'),
  }
  const unknown: Partial<Record<Field, (code: string) => string>> = {
    recipe: (code) => `There is no ${process} recipe ${code}`,
    welder: (code) => `Welder ${code} is not registered`,
    mould: (code) => `Mould ${code} has not been used before. If that is right, tap the next field`,
  }
  const [texts, setTexts] = useState<Partial<Record<Field, string>>>({})
  const [lots, setLots] = useState<string[]>([])
  const [lot, setLot] = useState('')
  const [tried, setTried] = useState(false)
  const { send, busy, error } = useEntry()
  const strange = lot.trim() !== '' && matchCode(lot, codes.lot ?? []) === undefined

  function addLot(code: string): void {
    setLots((taken) => [...new Set([...taken, code])])
    setLot('')
  }

  function submit(): void {
    setTried(true)
    const job = Object.fromEntries(FIELDS[process].map((name) => [name, codeOf(texts[name] ?? '', codes[name])]))
    if (!job.vessel || !job.recipe || strange) return
    const last = codeOf(lot, codes.lot)
    void send('/jobs', { ...job, asset: asset.id, lots: [...new Set(last ? [...lots, last] : lots)] }, onDone)
  }

  return (
    <ScanForm label="New job" onSubmit={submit}>
      {FIELDS[process].map((name) => (
        <CodeField
          key={name}
          label={LABELS[name]}
          first={name === 'vessel'}
          value={texts[name] ?? ''}
          onChange={(text) => setTexts((others) => ({ ...others, [name]: text }))}
          codes={codes[name]}
          unknown={name === 'mould' && !codes.mould?.length ? undefined : unknown[name]}
          missing={tried && (name === 'vessel' || name === 'recipe')}
        />
      ))}
      <CodeField
        label="Lots (scan each one)"
        value={lot}
        onChange={setLot}
        codes={codes.lot}
        unknown={(code) => `Lot ${code} is not registered`}
        onTake={addLot}
      />
      <Group gap="xs" mih={60}>
        {lots.map((code) => (
          <Button
            key={code}
            variant="default"
            aria-label={`Remove lot ${code}`}
            rightSection={<IconX aria-hidden />}
            onClick={() => setLots(lots.filter((other) => other !== code))}
          >
            {code}
          </Button>
        ))}
        {strange && (
          <Button variant="default" onClick={() => addLot(lot.trim())}>
            Add as an unregistered lot
          </Button>
        )}
      </Group>
      <ErrorNote error={error} />
      <ActionButton type="submit" disabled={busy}>
        Add to the queue
      </ActionButton>
    </ScanForm>
  )
}
