import { Accordion, Button, Card, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { IconSearch } from '@tabler/icons-react'
import { useInfiniteQuery } from '@tanstack/react-query'
import { type ChangeEvent, useState } from 'react'
import type { LogEntry, Period } from '../../../rules/audit/schemas.ts'
import { KINDS } from '../../../rules/audit/words.ts'
import { api } from '../../api/client.ts'
import { ErrorNote, Loading } from '../../components/feedback.tsx'
import { Empty } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { useAuditAddress } from './address.ts'
import classes from './audit.module.css'
import { Hash, SubjectLink } from './pieces.tsx'

const KIND_CHOICES = Object.entries(KINDS)
  .map(([value, { label }]) => ({ value, label }))
  .sort((a, b) => a.label.localeCompare(b.label))

function Details({ entry }: { entry: LogEntry }) {
  const { seq, link, replaces, changes, change_count } = entry
  return (
    <Stack gap="xs">
      <Text size="sm">
        Entry {seq}
        {link && <>, about {<SubjectLink subject={link} />}</>}.{replaces !== null && ` What changed from entry ${replaces}:`}
      </Text>
      <DataTable
        label={`Fields of entry ${seq}`}
        rows={changes}
        rowKey={({ field }) => field}
        empty="No field changed."
        columns={[
          { title: 'Field', cell: ({ field }) => field },
          replaces !== null && { title: 'Before', cell: ({ before }) => before },
          { title: replaces === null ? 'Value' : 'After', cell: ({ after }) => after },
        ]}
      />
      {change_count > changes.length && <Text size="sm">{change_count - changes.length} more fields are not shown.</Text>}
      <Text size="sm">
        Hash: <Hash>{entry.hash}</Hash>
        <br />
        {entry.previous_hash ? <>Follows: {<Hash>{entry.previous_hash}</Hash>}</> : 'This is the first entry of the chain.'}
      </Text>
    </Stack>
  )
}

function Entries({ entries }: { entries: LogEntry[] }) {
  const { dateTime } = useTime()
  const [opened, setOpened] = useState<string | null>(null)
  if (entries.length === 0) return <Empty icon={IconSearch} title="No entry written in this period matches" />
  return (
    <Card padding={0}>
      <Accordion value={opened} onChange={setOpened}>
        {entries.map((entry) => (
          <Accordion.Item key={entry.seq} value={String(entry.seq)}>
            <Accordion.Control>
              <span className={`${classes.row} ${classes.entry}`}>
                <span className={classes.muted}>{dateTime(entry.at)}</span>
                <span>{entry.summary}</span>
                <span className={classes.muted}>by {entry.actor}</span>
              </span>
            </Accordion.Control>
            <Accordion.Panel>{opened === String(entry.seq) && <Details entry={entry} />}</Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
    </Card>
  )
}

export function Log({ period }: { period: Period }) {
  const { read, change } = useAuditAddress()
  const [search] = useDebouncedValue(read('search').trim(), 300)
  const [actor] = useDebouncedValue(read('actor').trim(), 300)
  const [subject] = useDebouncedValue(read('subject').trim(), 300)
  const query = { ...period, search, actor, subject, kind: read('kind'), limit: 50 }
  const log = useInfiniteQuery({
    queryKey: ['/audit/log', query],
    queryFn: ({ pageParam: cursor }) => api.get<{ items: LogEntry[]; next: string | null }>('/audit/log', { ...query, cursor }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
  })
  const bind = (name: string) => ({
    value: read(name),
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => change({ [name]: target.value }),
  })
  return (
    <Stack>
      <SimpleGrid cols={{ base: 2, sm: 4 }} spacing="xs">
        <TextInput label="Text" type="search" placeholder="Words, value or hash" maxLength={200} {...bind('search')} />
        <TextInput label="By" type="search" placeholder="Person or device" maxLength={200} {...bind('actor')} />
        <NativeSelect label="Kind" data={[{ value: '', label: 'Any' }, ...KIND_CHOICES]} {...bind('kind')} />
        <TextInput label="Subject" type="search" placeholder="Its exact id" maxLength={200} {...bind('subject')} />
      </SimpleGrid>
      <ErrorNote error={log.error} />
      {log.isPending && <Loading />}
      {log.data && <Entries entries={log.data.pages.flatMap(({ items }) => items)} />}
      {log.hasNextPage && (
        <Button variant="default" loading={log.isFetchingNextPage} onClick={() => log.fetchNextPage()}>
          Show older entries
        </Button>
      )}
    </Stack>
  )
}
