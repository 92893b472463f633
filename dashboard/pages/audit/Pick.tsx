import { Button, Card, Group, Stack, Text, TextInput } from '@mantine/core'
import { IconDice5, IconShip } from '@tabler/icons-react'
import { useState } from 'react'
import type { Period, RandomPick } from '../../../rules/audit/schemas.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Section } from '../../components/layout.tsx'
import { DataTable, Facts } from '../../forms/DataTable.tsx'
import { counted } from '../../forms/days.ts'
import { useAuditAddress } from './address.ts'
import { Hash, SaveButton, SubjectLink } from './pieces.tsx'
import { saveJson, saveText } from './save.ts'

function Picked({ pick }: { pick: RandomPick }) {
  const { population, plan, seed } = pick
  if (population.length === 0) return <Empty icon={IconShip} title="No vessel was begun in this period" />
  return (
    <Stack>
      <Card>
        <Stack gap="sm">
          <Facts
            facts={[
              ['Population', counted(population.length, 'vessel')],
              ['Sample', plan.sample_size === population.length ? `All ${plan.sample_size}` : plan.sample_size],
              ['Accept', plan.accept === 0 ? 'With none nonconforming' : `With up to ${plan.accept} nonconforming`],
              ['Reject', `With ${plan.reject} or more`],
            ]}
          />
          <Text size="sm">
            ISO 2859-1, general level I, single normal sampling, AQL 1.0. To redo the pick, take the SHA-256 of <Hash>{`${seed}:`}</Hash>{' '}
            followed by each vessel's number, and keep the lowest {plan.sample_size}.
          </Text>
          <Text size="sm">
            SHA-256 of the population file: <Hash>{pick.population_digest}</Hash>
          </Text>
          <Group gap="xs">
            <SaveButton onClick={() => saveText('population.txt', `${population.join('\n')}\n`)}>Download the population</SaveButton>
            <SaveButton onClick={() => saveJson(`audit-pick-${pick.from}-${pick.to}.json`, pick)}>Download the pick</SaveButton>
          </Group>
        </Stack>
      </Card>
      <Section title="Vessels to examine">
        <DataTable
          label="Vessels to examine"
          rows={pick.items}
          rowKey={({ id }) => id}
          columns={[
            { title: 'Vessel', cell: ({ id }) => <SubjectLink subject={{ kind: 'vessel', id }} /> },
            { title: 'SHA-256', cell: ({ rank }) => <Hash>{rank}</Hash> },
          ]}
        />
      </Section>
    </Stack>
  )
}

export function Pick({ period }: { period: Period }) {
  const { read, change } = useAuditAddress()
  const seed = read('seed')
  const [typed, setTyped] = useState(seed)
  const pick = useApi<RandomPick>(seed ? '/audit/pick' : undefined, { ...period, seed })
  return (
    <Stack>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          change({ ...period, seed: typed.trim() })
        }}
      >
        <Group align="flex-end" gap="xs">
          <TextInput label="Seed" maxLength={200} value={typed} onChange={({ target }) => setTyped(target.value)} />
          <Button type="submit">Pick vessels</Button>
        </Group>
      </form>
      {seed ? (
        <Loaded query={pick}>{(picked) => <Picked pick={picked} />}</Loaded>
      ) : (
        <Empty icon={IconDice5} title="Choose a seed">
          Any text that the yard could not have known will do. The same seed and the same vessels give the same pick on any machine.
        </Empty>
      )}
    </Stack>
  )
}
