import { Group, Stack, Text } from '@mantine/core'
import { IconBuildingFactory2 } from '@tabler/icons-react'
import type { Asset, Sensor } from '../../../rules/schemas/asset.ts'
import { api } from '../../api/client.ts'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { allowed, assetName, KIND_LABELS } from '../../format/values.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { useHasRole, useLive } from '../../live/store.ts'
import classes from './assets.module.css'
import { Copyable } from './Copyable.tsx'
import { AssetFields, SensorFields, TimezoneField } from './fields.tsx'
import { examplePayload, quantitiesOf, readingsTopic } from './publishing.ts'
import { SensorTable } from './SensorTable.tsx'
import { addAsset, addSensor, changeAsset, fieldOfAsset } from './save.ts'

function summaryOf({ id, kind, area_m2, gateway, temp_range_c }: Asset): string {
  const range = temp_range_c && allowed('air_temp_c', { low: temp_range_c[0], high: temp_range_c[1] })
  return [KIND_LABELS[kind], id, area_m2 && `${area_m2} m²`, range, gateway && `via ${gateway}`].filter(Boolean).join(' · ')
}

function AssetSection({ asset }: { asset: Asset }) {
  const site = useLive('site')
  const name = assetName(asset)
  const actions = useHasRole('qa') && (
    <Group gap="xs">
      <FormDialog<Sensor>
        compact
        button="Add sensor"
        title={`Add sensor to ${name}`}
        size="xl"
        initial={{}}
        saved="Sensor added"
        save={(sensor) => addSensor(asset.id, sensor)}
      >
        <SensorFields kind={asset.kind} isNew />
      </FormDialog>
      <FormDialog<Asset>
        compact
        button="Edit"
        title={`Edit ${name}`}
        initial={asset}
        saved="Asset saved"
        save={changeAsset}
        fieldOf={fieldOfAsset}
      >
        <AssetFields kind={asset.kind} />
      </FormDialog>
    </Group>
  )
  return (
    <Section title={name} aside={actions}>
      <Text size="sm" c="dimmed" mt={-8}>
        {summaryOf(asset)}
      </Text>
      <div className={classes.sensors}>
        <SensorTable asset={asset} />
      </div>
      <details className={classes.publish}>
        <summary>Topic and example payload</summary>
        <Stack gap="xs" mt="xs" maw={720}>
          <Copyable label="Topic" text={readingsTopic(site, asset.id)} />
          <Copyable label="Example payload" text={examplePayload(asset, asset.sensors?.[0] ?? { id: 'main' })} />
          <Text size="xs" c="dimmed">
            It takes {quantitiesOf(asset.kind).join(', ')}. Add "ts" to give a reading its own time.
          </Text>
        </Stack>
      </details>
    </Section>
  )
}

export default function AssetsPage() {
  const assets = useLive('assets')
  const timezone = useLive('timezone')
  const actions = useHasRole('qa') && (
    <Group gap="xs">
      <FormDialog
        button="Change time zone"
        title="The yard's time zone"
        size="md"
        initial={{ timezone }}
        saved="Time zone saved"
        save={(values) => api.post('/apply', values)}
      >
        <TimezoneField />
      </FormDialog>
      <FormDialog<Asset>
        primary
        button="Add asset"
        title="Add asset"
        initial={{}}
        saved="Asset added"
        save={addAsset}
        fieldOf={fieldOfAsset}
      >
        {({ kind }) => <AssetFields kind={kind} isNew />}
      </FormDialog>
    </Group>
  )
  return (
    <Page title="Assets and sensors" description={`The yard's time zone is ${timezone}.`} aside={actions}>
      {assets.length === 0 && (
        <Empty icon={IconBuildingFactory2} title="No assets yet">
          An asset is a place that sensors report from: a moulder, a zone, a store, an oven or a welding station.
        </Empty>
      )}
      <Stack gap="xl">
        {assets.map((asset) => (
          <AssetSection key={asset.id} asset={asset} />
        ))}
      </Stack>
    </Page>
  )
}
