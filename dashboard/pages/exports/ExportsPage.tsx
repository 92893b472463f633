import { Anchor, Button, Card, Group, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core'
import { IconFileTypePdf, IconTemperature } from '@tabler/icons-react'
import { useState } from 'react'
import { Link } from 'wouter'
import { CLIMATE_KINDS } from '../../../rules/quantities.ts'
import { apiUrl, path } from '../../api/client.ts'
import { ExportMenu } from '../../components/ExportMenu.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { assetName } from '../../format/values.ts'
import { useToday } from '../../forms/days.ts'
import { useLive } from '../../live/store.ts'

const MONTH = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', month: 'long', year: 'numeric' })
const LISTED_MONTHS = 120

/** A list, because not every browser has a month picker. */
function monthsUpTo(today: string): { value: string; label: string }[] {
  const now = new Date(today)
  return Array.from({ length: LISTED_MONTHS }, (_, back) => {
    const first = new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - back))
    return { value: first.toISOString().slice(0, 7), label: MONTH.format(first) }
  })
}

function MonthlyReport({ asset }: { asset: string }) {
  const today = useToday()
  const [month, setMonth] = useState(today.slice(0, 7))
  return (
    <Card>
      <Stack gap="sm">
        <Text fw={600}>Monthly report</Text>
        <Text size="sm" c="dimmed">
          Charts against the limits, daily lowest and highest, excursions, holes and calibration.
        </Text>
        <Group align="flex-end" gap="sm">
          <NativeSelect label="Month" data={monthsUpTo(today)} value={month} onChange={({ target }) => setMonth(target.value)} />
          <Button
            component="a"
            href={apiUrl(path`/assets/${asset}/climate-log.pdf`, { month })}
            download
            leftSection={<IconFileTypePdf size={18} />}
          >
            Download PDF
          </Button>
        </Group>
      </Stack>
    </Card>
  )
}

function Readings({ asset }: { asset: string }) {
  const today = useToday()
  const [from, setFrom] = useState(`${today.slice(0, 7)}-01`)
  const [to, setTo] = useState(today)
  const backwards = to !== '' && from > to
  return (
    <Card>
      <Stack gap="sm">
        <Text fw={600}>Readings of any period</Text>
        <Text size="sm" c="dimmed">
          Every reading, with its dew point. Leave a date empty for no bound.
        </Text>
        <Group align="flex-end" gap="sm">
          <TextInput type="date" label="First day" max="9999-12-31" value={from} onChange={({ target }) => setFrom(target.value)} />
          <TextInput
            type="date"
            label="Last day"
            max="9999-12-31"
            value={to}
            error={backwards}
            onChange={({ target }) => setTo(target.value)}
          />
          <ExportMenu path={path`/assets/${asset}/climate-log`} query={{ from, to }} label="Export readings" disabled={backwards} />
        </Group>
        {backwards && (
          <Text size="sm" role="alert">
            The last day is before the first.
          </Text>
        )}
      </Stack>
    </Card>
  )
}

function ClimateLog() {
  const rooms = useLive('assets').filter(({ kind }) => CLIMATE_KINDS.includes(kind))
  const [chosen, choose] = useState<string>()
  const asset = chosen ?? rooms[0]?.id
  if (asset === undefined)
    return (
      <Empty icon={IconTemperature} title="No zone or store yet">
        A climate log is kept for each lamination zone, store and HDPE area that is registered.
      </Empty>
    )
  return (
    <>
      <NativeSelect
        label="Zone or store"
        maw={360}
        data={rooms.map((room) => ({ value: room.id, label: assetName(room) }))}
        value={asset}
        onChange={({ target }) => choose(target.value)}
      />
      <SimpleGrid cols={{ base: 1, lg: 2 }} spacing="sm">
        <MonthlyReport asset={asset} />
        <Readings asset={asset} />
      </SimpleGrid>
    </>
  )
}

const WholeList = ({ name }: { name: 'vessels' | 'runs' }) => (
  <Card>
    <Group justify="space-between">
      <Text size="sm">
        For only some, filter the{' '}
        <Anchor inherit underline="always" component={Link} href={`/${name}`}>
          list of {name}
        </Anchor>{' '}
        and export it there.
      </Text>
      <ExportMenu path={`/exports/${name}`} label={`Export all ${name}`} />
    </Group>
  </Card>
)

export default function ExportsPage() {
  return (
    <Page title="Exports" description={`Days and months are the yard's, in ${useLive('timezone')}.`}>
      <Section title="Climate log">
        <ClimateLog />
      </Section>
      <Section title="Vessels and runs">
        <SimpleGrid cols={{ base: 1, lg: 2 }} spacing="sm">
          <WholeList name="vessels" />
          <WholeList name="runs" />
        </SimpleGrid>
      </Section>
    </Page>
  )
}
