import type { Asset } from '../../../rules/schemas/asset.ts'
import type { Binding } from '../../../rules/schemas/binding.ts'
import type { UnboundTopic } from '../../../services/connect/unbound.ts'
import type { Page } from '../../../services/store/page.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { AssetFields } from '../assets/fields.tsx'
import { addAsset, fieldOfAsset } from '../assets/save.ts'
import { BindingDialog } from './BindingDialog.tsx'
import { FORMAT_LABELS } from './draft.ts'
import { Payload, Topic } from './Payload.tsx'
import { usePagedList } from './paged.tsx'
import { ReplayButton, replay } from './replay.tsx'

function Action({ heard, bindings }: { heard: UnboundTopic; bindings: Binding[] }) {
  const { topic, needs, asset } = heard
  if (needs === 'replay') return <ReplayButton which={{ topic }} label={`Replay ${topic}`} />
  if (needs === 'binding') return <BindingDialog heard={heard} all={bindings} />
  return (
    <FormDialog<Asset>
      button="Add asset"
      title={`Add asset ${asset}`}
      primary
      compact
      initial={{ id: asset ?? undefined }}
      fieldOf={fieldOfAsset}
      save={(values) => addAsset(values).then(() => replay({ topic }))}
      submitLabel="Add and replay"
      saved="Asset added"
    >
      {({ kind }) => <AssetFields kind={kind} isNew />}
    </FormDialog>
  )
}

function looksLike({ needs, suggestion }: UnboundTopic): string {
  if (needs === 'binding') return suggestion ? FORMAT_LABELS[suggestion.format] : 'No known format'
  return needs === 'asset' ? 'An unknown asset' : 'Ready to replay'
}

/** A Sparkplug payload's bytes tell a person nothing, and its metrics' names do. */
function lastPayload(heard: UnboundTopic) {
  const fields = heard.suggestion?.format === 'sparkplug' ? heard.suggestion.fields : []
  return fields.length > 0 ? (
    <Payload encoding="text" payload={`Metrics: ${fields.map(({ path }) => path).join(', ')}`} />
  ) : (
    <Payload {...heard} />
  )
}

export function UnboundTopics({ bindings, canEdit }: { bindings: Binding[]; canEdit: boolean }) {
  const { query, searchBox, pager, isSearched } = usePagedList<Page<UnboundTopic>>('/unbound-topics', 'Find a topic', { limit: 10 })
  const { recent } = useTime()
  return (
    <Section title="Unbound topics" aside={searchBox}>
      <Loaded query={query}>
        {({ items }) => (
          <DataTable
            label="Unbound topics"
            rows={items}
            rowKey={({ topic }) => topic}
            empty={
              isSearched
                ? 'No unbound topic matches.'
                : 'None. Point a device at the broker, and its topic appears here with its first message.'
            }
            columns={[
              { title: 'Topic', cell: ({ topic }) => <Topic topic={topic} /> },
              { title: 'Looks like', cell: looksLike },
              { title: 'Messages', cell: ({ count }) => count },
              { title: 'Last heard', cell: ({ received_at }) => recent(received_at) },
              { title: 'Last payload', cell: lastPayload },
              canEdit && { title: 'Actions', actions: true, cell: (heard) => <Action heard={heard} bindings={bindings} /> },
            ]}
          />
        )}
      </Loaded>
      {pager}
    </Section>
  )
}
