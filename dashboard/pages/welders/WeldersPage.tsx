import { Group, Stack, Text } from '@mantine/core'
import { IconBan } from '@tabler/icons-react'
import { type Qualification, validityOn, type Welder } from '../../../rules/schemas/welder.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page } from '../../components/layout.tsx'
import { label } from '../../format/values.ts'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { dayText, useToday } from '../../forms/days.ts'
import { Expiry } from '../../forms/Expiry.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { DayField, FieldGrid, ListField, SelectField, TextField } from '../../forms/fields.tsx'
import { refuseTakenId } from '../../forms/register.ts'
import { SheetImport } from '../../forms/SheetImport.tsx'
import { useHasRole } from '../../live/store.ts'
import { traceAddress } from '../trace/address.ts'
import { METHODS } from './methods.ts'

function WelderDialog({ welder, all }: { welder?: Welder; all: Welder[] }) {
  function save(values: Welder): Promise<unknown> {
    if (!welder) refuseTakenId(values.id, all)
    return api.put(path`/welders/${values.id}`, values)
  }
  return (
    <FormDialog<Welder>
      button={welder ? 'Edit' : 'Add welder'}
      title={welder ? `Edit welder ${welder.id}` : 'Add welder'}
      primary={!welder}
      compact={!!welder}
      size="xl"
      initial={welder ?? { qualifications: [] }}
      save={save}
      saved="Welder saved"
    >
      <FieldGrid>
        <TextField name="id" label="Welder id" required disabled={!!welder} />
        <TextField name="name" label="Name" />
      </FieldGrid>
      <Text size="sm" c="dimmed">
        Add a renewal as a new qualification and keep the old one: past seams are judged by it.
      </Text>
      <ListField name="qualifications" noun="qualification" blank={{}}>
        {(row) => (
          <FieldGrid>
            <SelectField name={`${row}.method`} label="Method" choices={METHODS} required />
            <TextField name={`${row}.standard`} label="Standard" />
            <TextField name={`${row}.certificate`} label="Certificate" />
            <DayField name={`${row}.valid_from`} label="Valid from" />
            <DayField name={`${row}.valid_until`} label="Valid until" required />
          </FieldGrid>
        )}
      </ListField>
    </FormDialog>
  )
}

function Held({ held, all }: { held: Qualification; all: Qualification[] }) {
  const today = useToday()
  const renewed = all.some(
    (other) => other.method === held.method && other.valid_until > held.valid_until && validityOn(other, today) === 'valid',
  )
  return (
    <div>
      {[label(held.method), held.standard, held.certificate].filter(Boolean).join(' · ')}
      {validityOn(held, today) === 'not_yet_valid' && ` · not valid before ${dayText(held.valid_from)}`}
      {held.valid_until >= today || renewed ? ' · until ' : ' · '}
      {renewed ? `${dayText(held.valid_until)}, renewed` : <Expiry day={held.valid_until} />}
    </div>
  )
}

export default function WeldersPage() {
  const welders = useApi<{ items: (Welder & { qualified_for: string[] })[] }>('/welders')
  const canEdit = useHasRole('qa')
  return (
    <Page
      title="Welders"
      description="A seam needs a welder who is qualified for its method on that day."
      aside={
        canEdit &&
        welders.data && (
          <Group gap="xs">
            <SheetImport kind="welders" route="/welders/imports" />
            <WelderDialog all={welders.data.items} />
          </Group>
        )
      }
    >
      <Loaded query={welders}>
        {({ items }) => (
          <DataTable
            label="Welders"
            rows={items}
            rowKey={({ id }) => id}
            empty="No welders yet."
            columns={[
              { title: 'Welder', cell: ({ id }) => <b>{id}</b> },
              { title: 'Name', cell: ({ name }) => name },
              {
                title: 'May weld today',
                cell: ({ qualified_for }) =>
                  qualified_for.map(label).join(', ') || (
                    <Tag tone="caution" icon={IconBan}>
                      Nothing
                    </Tag>
                  ),
              },
              {
                title: 'Qualifications',
                cell: ({ qualifications }) => (
                  <Stack gap={4}>
                    {qualifications.map((held) => (
                      <Held key={JSON.stringify(held)} held={held} all={qualifications} />
                    ))}
                  </Stack>
                ),
              },
              { title: 'Vessels', cell: ({ id }) => <RowLink to={traceAddress({ welder: id })}>Trace</RowLink> },
              canEdit && { title: 'Actions', actions: true, cell: (welder) => <WelderDialog welder={welder} all={items} /> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  )
}
