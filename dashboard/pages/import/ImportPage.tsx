import { Card, NativeSelect, SimpleGrid, Stack } from '@mantine/core'
import { useState } from 'react'
import type { ImportResult } from '../../../services/imports/schemas.ts'
import { Page } from '../../components/layout.tsx'
import { FileDrop } from '../../forms/FileDrop.tsx'
import { useLive } from '../../live/store.ts'
import { newKey } from './choices.ts'
import { Earlier } from './Earlier.tsx'
import { Outcome } from './Outcome.tsx'
import { Review } from './Review.tsx'

const CHOOSE = { value: '', label: 'Choose…' }

export default function ImportPage() {
  const assets = useLive('assets')
  const latest = useLive('latest')
  const [picked, setPicked] = useState<{ file: File; key: string; result?: ImportResult }>()
  const [place, setPlace] = useState({ asset: '', sensor: '' })
  const asset = assets.find(({ id }) => id === place.asset)
  const heard = [...latest.values()].flatMap((reading) => (reading.asset === place.asset ? [reading.sensor] : []))
  const sensors = [...new Set([...(asset?.sensors?.map(({ id }) => id) ?? ['main']), ...heard])]
  if (sensors.length === 0) sensors.push('main')
  const sensor = place.sensor || (sensors.length === 1 ? sensors[0] : '')
  const waiting = picked && !picked.result ? picked : undefined
  return (
    <Page title="Import" description="Bring in a logger's export as evidence. The runs in its period are judged again.">
      <Card>
        <Stack>
          <FileDrop label="Logger file" onFiles={([file]) => file && setPicked({ file, key: newKey() })}>
            {waiting?.file.name ?? 'or drop it here: CSV, text or xlsx, up to 50 MiB.'}
          </FileDrop>
          <SimpleGrid cols={{ base: 1, xs: 2, md: 3, xl: 5 }}>
            <NativeSelect
              label="Asset"
              data={[CHOOSE, ...assets.map(({ id, name }) => ({ value: id, label: name ?? id }))]}
              value={place.asset}
              onChange={({ target }) => setPlace({ asset: target.value, sensor: '' })}
            />
            <NativeSelect
              label="Sensor"
              disabled={!asset}
              data={[CHOOSE, ...sensors]}
              value={asset ? sensor : ''}
              onChange={({ target }) => setPlace({ ...place, sensor: target.value })}
            />
          </SimpleGrid>
        </Stack>
      </Card>
      {waiting && asset && sensor && (
        <Review
          key={`${waiting.key} ${asset.id}`}
          file={waiting.file}
          asset={asset}
          sensor={sensor}
          sensors={sensors}
          onImported={(result) => setPicked((now) => (now === waiting ? { ...waiting, result } : now))}
        />
      )}
      {picked?.result && <Outcome filename={picked.file.name} result={picked.result} />}
      <Earlier />
    </Page>
  )
}
