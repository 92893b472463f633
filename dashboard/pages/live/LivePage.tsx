import { Text } from '@mantine/core'
import { IconBellCheck } from '@tabler/icons-react'
import { wantsAttention } from '../../../rules/alarm.ts'
import { AlarmList } from '../../components/AlarmList.tsx'
import { Tag } from '../../components/badges.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { useLive } from '../../live/store.ts'
import { Floor } from './Floor.tsx'
import classes from './live.module.css'

function Alarms() {
  const alarms = useLive('alarms')
  const unacked = alarms.filter(wantsAttention).length
  const online = useLive('online')
  const aside =
    alarms.length > 0 || !online ? (
      unacked > 0 && <Text size="sm" c="dimmed">{`${unacked} to acknowledge`}</Text>
    ) : (
      <Tag tone="quiet" icon={IconBellCheck}>
        No open alarms
      </Tag>
    )
  return (
    <Section title="Alarms" aside={aside}>
      {alarms.length > 0 && <AlarmList alarms={alarms} />}
    </Section>
  )
}

export default function LivePage() {
  return (
    <Page title="Live floor">
      <div className={classes.floor}>
        <div className={classes.alarms}>
          <Alarms />
        </div>
        <Floor />
      </div>
    </Page>
  )
}
