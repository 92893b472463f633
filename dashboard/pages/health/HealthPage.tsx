import { Card, Group, SimpleGrid, Stack, Text } from '@mantine/core'
import { IconAlertTriangle, IconCheck, IconMinus } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { SECOND_MS } from '../../../rules/time.ts'
import type { SystemStatus } from '../../../services/health/status.ts'
import { api } from '../../api/client.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page, Section } from '../../components/layout.tsx'

const count = (number: number): string => number.toLocaleString('en')
const size = (bytes: number): string => (bytes < 2 ** 30 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`)

function State({ problem }: { problem: string | null | undefined }) {
  if (problem === undefined)
    return (
      <Tag tone="quiet" icon={IconMinus}>
        Not in use
      </Tag>
    )
  return problem ? (
    <Tag tone="bad" icon={IconAlertTriangle}>
      Needs attention
    </Tag>
  ) : (
    <Tag tone="normal" icon={IconCheck}>
      Working
    </Tag>
  )
}

/** With no `problem` at all, not even null, the part is not in use. */
function Part({ title, problem, figures }: { title: string; problem?: string | null; figures: Record<string, string> }) {
  return (
    <Card>
      <Section title={title} aside={<State problem={problem} />}>
        <Stack component="dl" gap={4} m={0}>
          {Object.entries(figures).map(([name, value]) => (
            <Group key={name} justify="space-between">
              <Text component="dt" size="sm" c="dimmed">
                {name}
              </Text>
              <Text component="dd" fw={600} className="figures">
                {value}
              </Text>
            </Group>
          ))}
        </Stack>
        {problem && (
          <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
            {problem}
          </Text>
        )}
      </Section>
    </Card>
  )
}

export default function HealthPage() {
  const query = useQuery({ queryKey: ['/system'], queryFn: () => api.get<SystemStatus>('/system'), refetchInterval: 2 * SECOND_MS })
  return (
    <Page title="System health" description="The parts that every reading passes through. A failure of any of them is an alarm.">
      <Loaded query={query}>
        {({ broker, store, influx }) => (
          <SimpleGrid cols={{ base: 1, md: 3 }}>
            <Part
              title="Broker"
              problem={broker.problem}
              figures={{ Kind: broker.embedded ? 'Built in' : 'Outside', 'Messages since the start': count(broker.messages) }}
            />
            <Part
              title="Store"
              problem={store.problem}
              figures={{
                'Database size': size(store.size_bytes),
                'Free on its disk': store.free_bytes === null ? 'Unknown' : size(store.free_bytes),
              }}
            />
            <Part
              title="InfluxDB"
              problem={influx?.problem}
              figures={
                influx
                  ? { 'Points waiting': count(influx.backlog), 'Points refused': count(influx.refused) }
                  : { 'Readings are kept': 'In the store alone' }
              }
            />
          </SimpleGrid>
        )}
      </Loaded>
    </Page>
  )
}
