import { AlarmList } from '../../components/AlarmList.tsx'
import { Page } from '../../components/layout.tsx'
import { useLive } from '../../live/store.ts'

export default function LivePage() {
  return (
    <Page title="Live floor">
      <AlarmList alarms={useLive('alarms')} />
    </Page>
  )
}
