import { Accordion, Button, Card, Stack, Text } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { type Alarm, type AlarmChange, isActive } from '../../../rules/alarm.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { AlarmFacts, useAssetName } from '../../components/AlarmList.tsx'
import { PriorityBadge } from '../../components/badges.tsx'
import { ErrorNote, Loaded, Loading } from '../../components/feedback.tsx'
import { Empty } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import classes from './alarms.module.css'
import { Filters, STATE_WORDS, useFilters } from './Filters.tsx'

function History({ alarm }: { alarm: Alarm }) {
  const { dateTime } = useTime()
  const history = useApi<{ items: AlarmChange[] }>(path`/alarms/${alarm.id}/history`)
  return (
    <Stack gap="xs">
      <AlarmFacts alarm={alarm} />
      <Text size="sm" c="dimmed">
        {alarm.likely_cause && `Likely cause (a hint): ${alarm.likely_cause}. `}What to do: {alarm.advice}
      </Text>
      <Loaded query={history}>
        {({ items }) => (
          <ol className={classes.history} aria-label="History">
            {items.map(({ seq, at, by, change, detail }) => (
              <li key={seq}>
                {dateTime(at)} · <b>{label(change)}</b> by {by}
                {detail && `: ${detail}`}
              </li>
            ))}
          </ol>
        )}
      </Loaded>
    </Stack>
  )
}

function Entry({ alarm, open }: { alarm: Alarm; open: boolean }) {
  const { dateTime } = useTime()
  const nameOf = useAssetName()
  return (
    <Accordion.Item value={alarm.id}>
      <Accordion.Control>
        <span className={classes.entry}>
          <span>{dateTime(alarm.raised_at)}</span>
          <span>
            <PriorityBadge priority={alarm.priority} over={!isActive(alarm.state) || !!alarm.shelved} />
          </span>
          <span className={classes.words}>
            <b>
              {nameOf(alarm.asset)}: {alarm.title}.
            </b>{' '}
            {alarm.message}
          </span>
          <span>{[STATE_WORDS[alarm.state], alarm.shelved && 'shelved', alarm.late && 'late data'].filter(Boolean).join(', ')}</span>
        </span>
      </Accordion.Control>
      <Accordion.Panel>{open && <History alarm={alarm} />}</Accordion.Panel>
    </Accordion.Item>
  )
}

export function Journal() {
  const { query } = useFilters()
  const [opened, setOpened] = useState<string | null>(null)
  const { data, error, hasNextPage, fetchNextPage, isFetchingNextPage } = useInfiniteQuery({
    queryKey: ['/alarms', 'journal', query],
    queryFn: ({ pageParam }) =>
      api.get<{ items: Alarm[]; next: string | null }>('/alarms', { ...query, order: 'raised_at', limit: 50, cursor: pageParam }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    placeholderData: keepPreviousData,
  })
  const alarms = data?.pages.flatMap(({ items }) => items)
  return (
    <Stack>
      <Filters />
      <ErrorNote error={error} />
      {!alarms && !error && <Loading />}
      {alarms?.length === 0 && <Empty icon={IconSearch} title="No alarm matches" />}
      {!!alarms?.length && (
        <Card padding={0}>
          <Accordion value={opened} onChange={setOpened}>
            {alarms.map((alarm) => (
              <Entry key={alarm.id} alarm={alarm} open={alarm.id === opened} />
            ))}
          </Accordion>
        </Card>
      )}
      {hasNextPage && (
        <Button variant="default" loading={isFetchingNextPage} onClick={() => fetchNextPage()}>
          Show older alarms
        </Button>
      )}
    </Stack>
  )
}
