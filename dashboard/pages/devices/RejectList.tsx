import { Checkbox, Group, Text } from '@mantine/core'
import { useState } from 'react'
import type { Page } from '../../../services/store/page.ts'
import type { StoredReject } from '../../../services/store/rejects.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { counted } from '../../forms/days.ts'
import { Payload, Topic } from './Payload.tsx'
import { usePagedList } from './paged.tsx'
import { ReplayButton } from './replay.tsx'

export function RejectList({ canEdit }: { canEdit: boolean }) {
  const [showsReplayed, setShowsReplayed] = useState(false)
  const filter = { limit: 15, state: showsReplayed ? 'all' : 'waiting' }
  const { query, searchBox, pager, isSearched } = usePagedList<Page<StoredReject> & { dropped: number }>(
    '/rejects',
    'Find a topic or reason',
    filter,
  )
  const { recent } = useTime()

  function action({ id, replayable, replayed }: StoredReject) {
    if (replayable) return canEdit && <ReplayButton which={{ id }} label={`Replay reject ${id}`} />
    return (
      <Text size="xs" c="dimmed">
        {replayed ? `Replayed by ${replayed.by}, ${recent(replayed.at)}` : 'Cannot be replayed'}
      </Text>
    )
  }

  const aside = (
    <Group gap="sm">
      <Checkbox size="xs" label="Show replayed" checked={showsReplayed} onChange={({ target }) => setShowsReplayed(target.checked)} />
      {searchBox}
      {canEdit && !isSearched && !!query.data?.items.length && <ReplayButton which={{}}>Replay all</ReplayButton>}
    </Group>
  )
  return (
    <Section title="Rejects" aside={aside}>
      <Loaded query={query}>
        {({ items, dropped }) => (
          <>
            <DataTable
              label="Rejects"
              rows={items}
              rowKey={({ id }) => id}
              empty={isSearched ? 'No reject matches.' : 'None. A message that is not understood is kept here with its reason.'}
              columns={[
                { title: 'Received', cell: ({ received_at }) => recent(received_at) },
                { title: 'Topic', cell: ({ topic }) => <Topic topic={topic} /> },
                {
                  title: 'Reason',
                  cell: ({ reason }) => (
                    <Text size="sm" miw={160} style={{ overflowWrap: 'anywhere' }}>
                      {reason}
                    </Text>
                  ),
                },
                { title: 'Payload', cell: (reject) => <Payload {...reject} /> },
                { title: 'Sender', cell: ({ sender }) => sender },
                { title: 'Replay', actions: true, cell: action },
              ]}
            />
            {dropped > 0 && (
              <Text size="sm" c="dimmed">
                No longer kept: {counted(dropped, 'older reject')}.
              </Text>
            )}
          </>
        )}
      </Loaded>
      {pager}
    </Section>
  )
}
