import { Box, Text } from '@mantine/core'
import { IconClipboardList } from '@tabler/icons-react'
import { Link, useLocation } from 'wouter'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { PROCESS_OF } from '../../../rules/schemas/recipe.ts'
import { path } from '../../api/client.ts'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { assetName, KIND_LABELS } from '../../format/values.ts'
import { useLive } from '../../live/store.ts'
import { Finder } from './Finder.tsx'
import { Gloved } from './Gloved.tsx'
import { stageOf } from './words.ts'
import classes from './work.module.css'

const GROUPS: [string, (asset: Asset) => boolean][] = [
  ['Moulding', ({ kind }) => kind === 'moulder'],
  ['Lamination', ({ kind }) => kind === 'lamination_zone'],
  ['Welding', ({ kind }) => kind === 'welding_station'],
  ['Readings only', ({ kind }) => !PROCESS_OF[kind]],
]

function doing({ id, kind }: Asset, runs: RunSummary[]): string {
  if (!PROCESS_OF[kind]) return KIND_LABELS[kind]
  const [run, ...others] = runs.filter(({ asset, ended_at }) => asset === id && ended_at === null)
  if (!run) return 'Free'
  return others.length > 0 ? `${others.length + 1} open runs` : `${run.vessel ?? run.id} · ${stageOf(run)}`
}

export default function WorkPage() {
  const [assets, runs] = [useLive('assets'), useLive('runs')]
  const [, navigate] = useLocation()
  return (
    <Gloved>
      <Page title="Floor work" description="Choose the station that you are at.">
        {assets.length === 0 ? (
          <Empty icon={IconClipboardList} title="No stations yet">
            An administrator adds them under Assets.
          </Empty>
        ) : (
          <Box maw={560}>
            <Finder
              label="Scan a station"
              codes={assets.map(({ id }) => id)}
              unknown={(code) => `There is no station ${code}`}
              onFound={(id) => navigate(path`/work/${id}`)}
            />
          </Box>
        )}
        {GROUPS.filter(([, holds]) => assets.some(holds)).map(([title, holds]) => (
          <Section key={title} title={title}>
            <div className={classes.tiles}>
              {assets.filter(holds).map((asset) => (
                <Link key={asset.id} href={path`/work/${asset.id}`} className={classes.tile}>
                  <Text fw={600} size="xl">
                    {assetName(asset)}
                  </Text>
                  <Text c="dimmed">{doing(asset, runs)}</Text>
                </Link>
              ))}
            </div>
          </Section>
        ))}
      </Page>
    </Gloved>
  )
}
