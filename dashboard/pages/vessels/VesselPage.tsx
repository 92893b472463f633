import { Alert, Button, Card, Group, Stack, Text } from '@mantine/core'
import { useThrottledCallback } from '@mantine/hooks'
import { IconFlag, IconSitemap } from '@tabler/icons-react'
import { Link } from 'wouter'
import type { HintedRun } from '../../../rules/finding.ts'
import { SECOND_MS } from '../../../rules/time.ts'
import type { VesselRun } from '../../../rules/vessel/facts.ts'
import type { VesselRecord } from '../../../services/vessels/record.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { VerdictBadge, VesselStateBadge, VesselVerdictBadge } from '../../components/badges.tsx'
import { ExportMenu } from '../../components/ExportMenu.tsx'
import { Findings } from '../../components/Findings.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Hint } from '../../components/Hint.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { Attachments } from '../../forms/Attachments.tsx'
import { Facts, RowLink } from '../../forms/DataTable.tsx'
import { useAddressId } from '../../forms/register.ts'
import { useLiveEvent } from '../../live/store.ts'
import { PROCESSES, recipeOf, useAssetName } from '../runs/words.ts'
import { Dispositions } from './Dispositions.tsx'
import { Inspections } from './Inspections.tsx'
import { Materials } from './Materials.tsx'
import { Particulars } from './Particulars.tsx'
import { LotTable } from './ProductionLots.tsx'
import { Standing } from './Standing.tsx'
import { addressOf, Download, type OfVessel, useCanEnter } from './shared.tsx'

function LikelyCause({ id }: { id: string }) {
  return <Hint cause={useApi<HintedRun>(path`/runs/${id}`).data?.likely_cause?.message} />
}

function Run({ run }: { run: VesselRun }) {
  const { dateTime } = useTime()
  const asset = useAssetName(run.asset)
  return (
    <Card>
      <Stack gap="xs">
        <Group gap="xs">
          <RowLink to={path`/runs/${run.id}`}>{run.id}</RowLink>
          <VerdictBadge verdict={run.verdict} />
        </Group>
        {run.process === 'rotomoulding' && run.verdict === 'nonconforming' && <LikelyCause id={run.id} />}
        <Facts
          facts={[
            [PROCESSES[run.process], asset],
            ['Recipe', recipeOf(run)],
            ['Started', dateTime(run.started_at)],
            ['Ended', run.ended_at ? dateTime(run.ended_at) : 'Open'],
            ['Mould', run.mould ?? undefined],
            ['Crew', run.crew ?? undefined],
            ['Seam', run.seam ?? undefined],
            ['Welder', run.welder ?? undefined],
          ]}
        />
        <Findings findings={run.findings} />
      </Stack>
    </Card>
  )
}

function VesselView({ vessel }: OfVessel) {
  const canEnter = useCanEnter()
  const address = addressOf(vessel)
  const badges = (
    <Group gap="xs" mt={4}>
      <VesselStateBadge state={vessel.state} flagged={vessel.flagged} />
      <VesselVerdictBadge verdict={vessel.verdict} />
      {[vessel.type, vessel.mould && `mould ${vessel.mould}`].filter(Boolean).join(', ')}
    </Group>
  )
  const downloads = (
    <Group gap="xs">
      <Download route={`${address}/record.pdf`} variant="filled">
        Record PDF
      </Download>
      <Download route={`${address}/dossier.zip`}>Dossier</Download>
      <Download route={`${address}/label.pdf`}>Label</Download>
      <ExportMenu path={`${address}/export`} />
      <Button
        component={Link}
        href={path`/trace?vessel=${vessel.id}`}
        variant="default"
        leftSection={<IconSitemap size={16} aria-hidden />}
      >
        Trace
      </Button>
    </Group>
  )
  return (
    <Page title={`Vessel ${vessel.id}`} description={badges} aside={downloads}>
      {vessel.flagged && (
        <Alert bg="var(--hw-bad-fill)" icon={<IconFlag color="white" aria-hidden />}>
          <Text c="white" fw={700} size="lg">
            Flagged after release
          </Text>
          <Text c="white">
            Its release no longer stands on the evidence. Do not deliver this vessel; if it has left the yard, consider a recall.
          </Text>
        </Alert>
      )}
      <Standing vessel={vessel} />
      <Section title="Runs">
        {vessel.runs.map((run) => (
          <Run key={run.id} run={run} />
        ))}
        {vessel.runs.length === 0 && <Card>No run belongs to this vessel.</Card>}
      </Section>
      <Materials vessel={vessel} />
      <Particulars vessel={vessel} />
      <Inspections vessel={vessel} />
      {vessel.production_lot && (
        <Section title="Production lot">
          <LotTable lots={[vessel.production_lot]} />
        </Section>
      )}
      <Dispositions vessel={vessel} />
      <Section title="Photos and documents">
        <Attachments owner={address} canAttach={canEnter} />
      </Section>
    </Page>
  )
}

export default function VesselPage() {
  const id = useAddressId()
  const query = useApi<VesselRecord>(addressOf({ id }))
  const reload = useThrottledCallback(() => void query.refetch(), SECOND_MS)
  useLiveEvent('vessel', (vessel) => vessel.id === id && reload())
  useLiveEvent('run', (run) => run.vessel === id && reload())
  return <Loaded query={query}>{(vessel) => <VesselView key={vessel.id} vessel={vessel} />}</Loaded>
}
