import { IconPlugOff } from '@tabler/icons-react'
import type { Binding } from '../../../rules/schemas/binding.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { quantityLabel } from '../../format/values.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { useHasRole } from '../../live/store.ts'
import { BindingDialog } from './BindingDialog.tsx'
import { FORMAT_LABELS } from './draft.ts'
import { Topic } from './Payload.tsx'
import { RejectList } from './RejectList.tsx'
import { UnboundTopics } from './UnboundTopics.tsx'

function reads({ values = [], steps, weighing, retired }: Binding) {
  if (retired)
    return (
      <Tag tone="caution" icon={IconPlugOff}>
        Retired
      </Tag>
    )
  const named = [...new Set(values.map(({ quantity }) => quantityLabel(quantity))), steps && 'PLC steps', weighing && 'Weighing']
  return named.filter(Boolean).join(', ') || "The format's own values"
}

export default function DevicesPage() {
  const bindings = useApi<{ items: Binding[] }>('/bindings')
  const canEdit = useHasRole('qa')
  return (
    <Page
      title="Devices"
      description="Bind a device's topic to an asset, and replay what it sent before."
      aside={canEdit && bindings.data && <BindingDialog all={bindings.data.items} />}
    >
      <Loaded query={bindings}>
        {({ items }) => (
          <>
            <UnboundTopics bindings={items} canEdit={canEdit} />
            <Section title="Bindings">
              <DataTable
                label="Bindings"
                rows={items}
                rowKey={({ id }) => id}
                columns={[
                  { title: 'Topic', cell: ({ topic }) => <Topic topic={topic} /> },
                  { title: 'Format', cell: ({ format }) => FORMAT_LABELS[format] },
                  { title: 'Asset', cell: ({ asset }) => asset },
                  { title: 'Sensor', cell: ({ sensor }) => sensor ?? 'main' },
                  { title: 'Reads', cell: reads },
                  { title: 'Token', cell: ({ token }) => token },
                  canEdit && { title: 'Actions', actions: true, cell: (binding) => <BindingDialog binding={binding} all={items} /> },
                ]}
              />
            </Section>
            <RejectList canEdit={canEdit} />
          </>
        )}
      </Loaded>
    </Page>
  )
}
