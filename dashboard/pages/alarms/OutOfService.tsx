import { Card, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core'
import { useMutation, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { OutOfService } from '../../../rules/alarm.ts'
import { api } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { submitting } from '../../components/AlarmActions.tsx'
import { useAssetName } from '../../components/AlarmList.tsx'
import { ActionButton, ErrorNote, Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { useHasRole, useLive } from '../../live/store.ts'

const ROUTE = '/out-of-service'
const REFRESH_MS = 10_000

const keyOf = ({ asset, sensor }: { asset: string; sensor: string }): string => JSON.stringify({ asset, sensor })

function TakeOut({ already, onClose }: { already: OutOfService[]; onClose: () => void }) {
  const nameOf = useAssetName()
  const listed = useLive('assets').flatMap(({ id, sensors = [] }) => sensors.map((sensor) => ({ asset: id, sensor: sensor.id })))
  const labels = new Map([...listed, ...useLive('latest').values()].map((each) => [keyOf(each), `${nameOf(each.asset)}: ${each.sensor}`]))
  for (const spell of already) labels.delete(keyOf(spell))
  const choices = [...labels].map(([value, label]) => ({ value, label })).sort((a, b) => a.label.localeCompare(b.label))
  const [chosen, setChosen] = useState('')
  const [reason, setReason] = useState('')
  const take = useMutation({
    mutationFn: () => api.post(ROUTE, { ...JSON.parse(chosen), reason }),
    onSuccess: () => refresh(ROUTE).then(onClose),
  })
  return (
    <Card component="form" onSubmit={submitting(take.mutate)}>
      <Group gap="xs" align="flex-end" mb="xs">
        <NativeSelect
          label="Sensor"
          required
          data={[{ value: '', label: 'Choose…' }, ...choices]}
          value={chosen}
          onChange={(event) => setChosen(event.target.value)}
        />
        <TextInput
          label="Reason"
          required
          flex="1 1 200px"
          maxLength={500}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
        <ActionButton type="submit" loading={take.isPending}>
          Take out of service
        </ActionButton>
      </Group>
      <Text size="sm" c="dimmed">
        It raises no alarms until it is returned. Runs that need it are still judged on its readings and its gaps.
      </Text>
      <ErrorNote error={take.error} />
    </Card>
  )
}

function Spell({ spell: { asset, sensor, reason, by, since } }: { spell: OutOfService }) {
  const { recent } = useTime()
  const nameOf = useAssetName()
  const back = useMutation({ mutationFn: () => api.post(`${ROUTE}/return`, { asset, sensor }), onSuccess: () => refresh(ROUTE) })
  return (
    <Card py="sm">
      <Group justify="space-between">
        <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
          <b>
            {nameOf(asset)}: {sensor}
          </b>
          <br />
          Taken out by {by} at {recent(since)}: {reason}
        </Text>
        {useHasRole('supervisor') && (
          <ActionButton variant="default" loading={back.isPending} onClick={() => back.mutate()}>
            Return to service
          </ActionButton>
        )}
      </Group>
      <ErrorNote error={back.error} />
    </Card>
  )
}

export function OutOfServiceList() {
  const query = useQuery({ queryKey: [ROUTE], queryFn: () => api.get<{ items: OutOfService[] }>(ROUTE), refetchInterval: REFRESH_MS })
  const [taking, setTaking] = useState(false)
  const toggle = useHasRole('supervisor') && (
    <ActionButton variant="default" onClick={() => setTaking(!taking)}>
      {taking ? 'Cancel' : 'Take a sensor out…'}
    </ActionButton>
  )
  return (
    <Section title="Out of service" aside={toggle}>
      <Loaded query={query}>
        {({ items }) => (
          <Stack gap="xs">
            {taking && <TakeOut already={items} onClose={() => setTaking(false)} />}
            {items.map((spell) => (
              <Spell key={keyOf(spell)} spell={spell} />
            ))}
            {items.length === 0 && (
              <Text size="sm" c="dimmed">
                Every sensor is in service.
              </Text>
            )}
          </Stack>
        )}
      </Loaded>
    </Section>
  )
}
