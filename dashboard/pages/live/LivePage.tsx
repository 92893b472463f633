import { Code, Text } from '@mantine/core'
import { IconBellCheck, IconBuildingFactory2 } from '@tabler/icons-react'
import { isUnacked } from '../../../rules/alarm.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { AlarmList } from '../../components/AlarmList.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { useLive } from '../../live/store.ts'
import { CLIMATE_HOURS, ClimateCard, conditionsOf } from './ClimateCard.tsx'
import classes from './live.module.css'
import { MoulderCard } from './MoulderCard.tsx'

const Aside = ({ children }: { children: string }) => (
  <Text size="sm" c="dimmed">
    {children}
  </Text>
)

function Alarms() {
  const alarms = useLive('alarms')
  const unacked = alarms.filter(({ state }) => isUnacked(state)).length
  return (
    <Section title="Alarms" aside={unacked > 0 && <Aside>{`${unacked} to acknowledge`}</Aside>}>
      {alarms.length ? (
        <AlarmList alarms={alarms} />
      ) : (
        <Empty icon={IconBellCheck} title="No open alarms">
          One shows here the moment a limit is passed.
        </Empty>
      )}
    </Section>
  )
}

const Moulding = ({ moulders }: { moulders: Asset[] }) => (
  <Section title="Rotational moulding">
    <div className={classes.cards}>
      {moulders.map((asset) => (
        <MoulderCard key={asset.id} asset={asset} />
      ))}
    </div>
  </Section>
)

const Climate = ({ places }: { places: Asset[] }) => (
  <Section title="Shop climate and stores" aside={<Aside>{`Last ${CLIMATE_HOURS} hours`}</Aside>}>
    <div className={classes.rooms}>
      {places.map((asset) => (
        <ClimateCard key={asset.id} asset={asset} />
      ))}
    </div>
  </Section>
)

const NothingToWatch = () => (
  <Section title="Assets">
    <Empty icon={IconBuildingFactory2} title="No moulders, zones or stores yet">
      List them in a yard document and load it with <Code>hullwatch apply FILE</Code>. They show here at once, and their readings follow as
      soon as a device publishes to <Code>{`hullwatch/${useLive('site')}/ASSET/readings`}</Code>.
    </Empty>
  </Section>
)

export default function LivePage() {
  const assets = useLive('assets')
  const moulders = assets.filter(({ kind }) => kind === 'moulder')
  const places = assets.filter((asset) => conditionsOf(asset).length > 0)
  return (
    <Page title="Live floor">
      <div className={classes.floor}>
        <div className={classes.alarms}>
          <Alarms />
        </div>
        <div className={classes.assets}>
          {moulders.length > 0 && <Moulding moulders={moulders} />}
          {places.length > 0 && <Climate places={places} />}
          {moulders.length + places.length === 0 && <NothingToWatch />}
        </div>
      </div>
    </Page>
  )
}
