import { IconCut, IconQuestionMark } from '@tabler/icons-react'
import type { Mould } from '../../../rules/schemas/mould.ts'
import type { MouldItem } from '../../../services/api/routes/registers/moulds.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { counted } from '../../forms/days.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { NumberField, TextField } from '../../forms/fields.tsx'
import { refuseTakenId } from '../../forms/register.ts'
import { useHasRole } from '../../live/store.ts'
import { traceAddress } from '../trace/address.ts'

const SOON_VESSELS = 10

const entryOf = ({ registered: _r, vessels: _v, sectioned: _s, until_due: _u, lamination_only: _l, ...mould }: MouldItem): Mould => mould

function MouldDialog({ mould, all }: { mould?: MouldItem; all: MouldItem[] }) {
  const verb = mould?.registered ? 'Edit' : 'Register'
  function save(values: Mould): Promise<unknown> {
    if (!mould)
      refuseTakenId(
        values.id,
        all.filter(({ registered }) => registered),
      )
    return api.put(path`/moulds/${values.id}`, values)
  }
  return (
    <FormDialog<Mould>
      button={mould ? verb : 'Add mould'}
      title={mould ? `${verb} mould ${mould.id}` : 'Add mould'}
      primary={!mould}
      compact={!!mould}
      size="md"
      initial={mould ? entryOf(mould) : {}}
      save={save}
      saved="Mould saved"
    >
      <TextField name="id" label="Mould id" required disabled={!!mould} />
      <TextField name="name" label="Name" />
      <TextField name="vessel_type" label="Vessel type" />
      <NumberField name="vessels_before" label="Vessels made before Hullwatch" description="They count towards the next sectioning" />
    </FormDialog>
  )
}

function nextSectioning({ lamination_only, until_due }: MouldItem) {
  if (lamination_only) return 'Not needed for lamination'
  const text = until_due > 0 ? `In ${counted(until_due, 'vessel')}` : 'Due now'
  return until_due > SOON_VESSELS ? (
    text
  ) : (
    <Tag tone="caution" icon={IconCut}>
      {text}
    </Tag>
  )
}

export default function MouldsPage() {
  const moulds = useApi<{ items: MouldItem[] }>('/moulds')
  const canEdit = useHasRole('qa')
  return (
    <Page
      title="Moulds"
      description="What each mould has made, and when a vessel is next held for sectioning."
      aside={canEdit && moulds.data && <MouldDialog all={moulds.data.items} />}
    >
      <Loaded query={moulds}>
        {({ items }) => (
          <DataTable
            label="Moulds"
            rows={items}
            rowKey={({ id }) => id}
            empty="No moulds yet."
            columns={[
              { title: 'Mould', cell: ({ id }) => <b>{id}</b> },
              {
                title: 'Name',
                cell: ({ name, registered }) =>
                  registered ? (
                    name
                  ) : (
                    <Tag tone="caution" icon={IconQuestionMark}>
                      Not registered
                    </Tag>
                  ),
              },
              { title: 'Vessel type', cell: ({ vessel_type }) => vessel_type },
              { title: 'Vessels made', cell: ({ vessels }) => vessels },
              { title: 'Sectioned', cell: ({ sectioned }) => sectioned },
              { title: 'Next sectioning', cell: nextSectioning },
              { title: 'Vessels', cell: ({ id }) => <RowLink to={traceAddress({ mould: id })}>Trace</RowLink> },
              canEdit && { title: 'Actions', actions: true, cell: (mould) => <MouldDialog mould={mould} all={items} /> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  )
}
