import { Anchor, Card, List, Stack, Text } from '@mantine/core'
import { IconCheck } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { api } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { assetName, KIND_LABELS } from '../../format/values.ts'
import { Form } from '../../forms/Form.tsx'
import { useLive } from '../../live/store.ts'
import { Copyable } from '../assets/Copyable.tsx'
import { AssetFields, TimezoneField } from '../assets/fields.tsx'
import type { Connection } from '../assets/publishing.ts'
import { addAsset, fieldOfAsset } from '../assets/save.ts'
import { FirstReading } from './FirstReading.tsx'
import { Publish, TokenForm } from './Publish.tsx'

const NEXT = [
  ['/assets', 'List your assets and sensors', 'so that one that goes quiet is noticed'],
  ['/recipes', 'Write and approve a recipe', 'which runs are judged against'],
  ['/lots', 'Register material lots', 'with their certificates'],
  ['/users', 'Add users', 'for supervisors, QA and the wall screen'],
  ['/notifications', 'Set up notifications', 'so that an alarm reaches somebody'],
  ['/', 'Watch the floor', 'as readings come in'],
] as const

/** A step that is not yet within reach has no children, and shows only its title. */
function Step({ title, done, children }: { title: string; done?: boolean; children: ReactNode }) {
  return (
    <Card>
      <Section
        title={title}
        aside={
          done && (
            <Tag tone="normal" icon={IconCheck}>
              Done
            </Tag>
          )
        }
      >
        {children}
      </Section>
    </Card>
  )
}

function Steps({ connection }: { connection: Connection }) {
  const timezone = useLive('timezone')
  const assets = useLive('assets')
  const latest = [...useLive('latest').values()]
  const [zoneSaved, setZoneSaved] = useState(false)
  const [token, setToken] = useState<string>()
  const asset = assets.find(({ id }) => id === latest[0]?.asset) ?? assets[0]
  const readings = latest.filter((reading) => reading.asset === asset?.id && reading.sensor === latest[0]?.sensor)
  const arrived = readings.length > 0
  const hasZone = zoneSaved || timezone !== 'UTC'
  const needsToken = connection.mqtt.embedded && !token && !arrived
  const saveZone = (values: object) => api.post('/apply', values).then(() => setZoneSaved(true))
  return (
    <Stack maw={820}>
      <Step title="1. Set the yard's time zone" done={hasZone}>
        {hasZone ? (
          <Text size="sm">Times are in {timezone}.</Text>
        ) : (
          <Form initial={{ timezone: Intl.DateTimeFormat().resolvedOptions().timeZone }} submitLabel="Use this zone" save={saveZone}>
            <TimezoneField />
          </Form>
        )}
      </Step>
      <Step title="2. Add the first asset" done={asset !== undefined}>
        {asset ? (
          <Text size="sm">
            {assetName(asset)} ({KIND_LABELS[asset.kind].toLowerCase()})
          </Text>
        ) : (
          hasZone && (
            <Form<Asset> initial={{}} submitLabel="Add asset" save={addAsset} fieldOf={fieldOfAsset}>
              {({ kind }) => <AssetFields kind={kind} isNew />}
            </Form>
          )
        )}
      </Step>
      <Step title="3. Give its device a token" done={!needsToken}>
        {!connection.mqtt.embedded && <Text size="sm">None is needed: devices sign in at your own broker.</Text>}
        {token && <Copyable label="Device token, shown only this once" text={token} />}
        {asset && needsToken && <TokenForm asset={asset} onMade={setToken} />}
      </Step>
      <Step title="4. Send the first reading" done={arrived}>
        {asset && <Publish connection={connection} asset={asset} token={token} />}
        {asset && <FirstReading readings={readings} />}
      </Step>
      {arrived && (
        <Step title="What to do next">
          <List size="sm" spacing={6}>
            {NEXT.map(([href, action, why]) => (
              <List.Item key={href}>
                <Anchor inherit underline="always" component={Link} href={href}>
                  {action}
                </Anchor>
                , {why}.
              </List.Item>
            ))}
          </List>
        </Step>
      )}
    </Stack>
  )
}

export default function StartPage() {
  const connection = useApi<Connection>('/connection')
  // Once loaded the steps stay up through a failed refresh, since they hold the only copy of the token.
  return (
    <Page title="Getting started" description="Four steps from an empty installation to the first reading.">
      {connection.data ? <Steps connection={connection.data} /> : <Loaded query={connection}>{() => null}</Loaded>}
    </Page>
  )
}
