import { Anchor, Card, Group, SimpleGrid, Stack, Text, TextInput, Title } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { useEffect, useState } from 'react'
import { useLocationProperty } from 'wouter/use-browser-location'
import type { RuleEntry, RuleGroup } from '../../../rules/catalogue/describe.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'

const GROUPS: Record<RuleGroup, string> = {
  every_run: 'Every run',
  rotomoulding: 'Rotational moulding',
  lamination: 'Lamination',
  welding: 'Welding',
  standing: 'At all times',
  vessel: 'Vessels',
}

const factsOf = (rule: RuleEntry) => ({
  Clause: rule.clause,
  Applies: rule.window,
  'How it is read': rule.interpretation,
  'What to do': rule.advice,
  'Alarm priority': rule.priority,
  Figures: rule.figures.map(({ name, value, source }) => `${name} ${value} (${source})`).join(', '),
  Waiver: rule.waivable === null ? null : rule.waivable ? 'A recipe may waive it' : 'Cannot be waived',
})

function matches(rule: RuleEntry, search: string): boolean {
  const text = [rule.id, rule.title, rule.requirement, GROUPS[rule.group], ...Object.values(factsOf(rule))].join(' ').toLowerCase()
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word))
}

function Rule({ rule, linked }: { rule: RuleEntry; linked: boolean }) {
  return (
    <Card
      component="article"
      id={rule.id}
      tabIndex={-1}
      aria-label={rule.title}
      style={{ scrollMarginTop: 80, outline: linked ? '2px solid var(--hw-trace-1)' : 'none' }}
    >
      <Stack gap={4}>
        <Group justify="space-between" gap="xs">
          <Title order={3}>{rule.title}</Title>
          <Anchor href={`#${rule.id}`} size="xs" ff="monospace">
            {rule.id}
          </Anchor>
        </Group>
        <Text size="sm">{rule.requirement}</Text>
        {Object.entries(factsOf(rule)).map(
          ([name, fact]) =>
            fact && (
              <Text key={name} size="xs" c="dimmed">
                <b>{name}:</b> {fact}
              </Text>
            ),
        )}
      </Stack>
    </Card>
  )
}

function Catalogue({ rules }: { rules: RuleEntry[] }) {
  const linked = useLocationProperty(() => location.hash.slice(1))
  // The browser looked for the anchor before the rules had come.
  useEffect(() => {
    const card = document.getElementById(linked)
    card?.scrollIntoView()
    card?.focus({ preventScroll: true })
  }, [linked])
  if (rules.length === 0)
    return (
      <Empty icon={IconSearch} title="No rule matches">
        Try fewer words, or a clause number.
      </Empty>
    )
  return Object.entries(GROUPS).map(([group, title]) => {
    const own = rules.filter((rule) => rule.group === group)
    return (
      own.length > 0 && (
        <Section key={group} title={title}>
          <SimpleGrid cols={{ base: 1, md: 2, xl: 3 }} spacing="sm">
            {own.map((rule) => (
              <Rule key={rule.id} rule={rule} linked={rule.id === linked} />
            ))}
          </SimpleGrid>
        </Section>
      )
    )
  })
}

export default function RulesPage() {
  const [search, setSearch] = useState('')
  const query = useApi<{ items: RuleEntry[] }>('/rules')
  return (
    <Page
      title="Rules"
      description="What runs and vessels are judged by. A figure marked “yard” comes from no standard."
      aside={
        <TextInput
          type="search"
          aria-label="Search the rules"
          placeholder="Word, clause or id"
          leftSection={<IconSearch size={16} aria-hidden />}
          w={300}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      }
    >
      <Loaded query={query}>{({ items }) => <Catalogue rules={items.filter((rule) => matches(rule, search))} />}</Loaded>
    </Page>
  )
}
