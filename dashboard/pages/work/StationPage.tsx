import { Button, Stack } from '@mantine/core'
import { IconClipboardList, IconMapPinQuestion } from '@tabler/icons-react'
import { Link, useParams, useSearchParams } from 'wouter'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { PROCESS_OF } from '../../../rules/schemas/recipe.ts'
import { path } from '../../api/client.ts'
import { Empty, Page } from '../../components/layout.tsx'
import { assetName, KIND_LABELS } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'
import { Gloved } from './Gloved.tsx'
import { Queue } from './Queue.tsx'
import { Readings } from './Readings.tsx'
import { RunPanel } from './RunPanel.tsx'
import { RunPicker } from './RunPicker.tsx'
import classes from './work.module.css'

function Station({ asset }: { asset: Asset }) {
  const runs = useLive('runs').filter((run) => run.asset === asset.id)
  const open = runs.filter(({ ended_at }) => ended_at === null)
  const [search, setSearch] = useSearchParams()
  const isZone = asset.kind === 'lamination_zone'
  // A stray event opens a run too, but one that never started names nothing and holds no machine.
  const busyWith = isZone ? undefined : open.find(({ vessel, recipe }) => vessel !== null || recipe !== null)
  // Among several hulls the choice is never made for the user: a ply on the wrong one spoils two records.
  const shown = isZone ? (search.get('run') ?? (open.length > 1 ? undefined : runs[0]?.id)) : (busyWith ?? runs[0])?.id

  function choose(run: string): void {
    if (isZone) setSearch({ run }, { replace: true })
  }

  return (
    <div className={classes.columns}>
      <Stack>
        {isZone && open.some(({ id }) => id !== shown) && <RunPicker runs={open} chosen={shown} onChoose={choose} />}
        {shown !== undefined && <RunPanel key={shown} id={shown} />}
        {shown === undefined && (
          <Empty icon={IconClipboardList} title={open.length > 0 ? 'Choose a run' : 'No run is open'}>
            {open.length > 0 ? 'Scan or tap the vessel that you are working on.' : 'Queue a job, and start it.'}
          </Empty>
        )}
      </Stack>
      <Stack>
        <Queue
          asset={asset}
          busyWith={busyWith}
          onStarted={(run) => {
            choose(run)
            window.scrollTo({ top: 0 })
          }}
        />
        <Readings asset={asset} />
      </Stack>
    </div>
  )
}

export default function StationPage() {
  const id = useParams().asset
  // The router leaves characters such as & and ? encoded.
  const asset = useLive('assets').find((known) => known.id === id || decodeURI(path`${known.id}`) === id)
  const back = (
    <Button component={Link} href="/work" variant="default">
      Stations
    </Button>
  )
  return (
    <Gloved>
      <Page title={asset ? assetName(asset) : 'Floor work'} description={asset && `${KIND_LABELS[asset.kind]} · ${asset.id}`} aside={back}>
        {!asset && <Empty icon={IconMapPinQuestion} title={`There is no station ${id}`} />}
        {asset &&
          (PROCESS_OF[asset.kind] ? (
            <Station key={id} asset={asset} />
          ) : (
            <Stack maw={640}>
              <Readings key={id} asset={asset} />
            </Stack>
          ))}
      </Page>
    </Gloved>
  )
}
