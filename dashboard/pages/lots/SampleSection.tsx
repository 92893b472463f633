import { Button, Group, Text } from '@mantine/core'
import type { SampleAction } from '../../../rules/schemas/sample.ts'
import type { LotRecord } from '../../../services/api/routes/registers/deliveries.ts'
import { api, apiUrl, path } from '../../api/client.ts'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'

type Sample = NonNullable<LotRecord['retained_sample']>

function told(action: SampleAction): string {
  if (action.type === 'disposed') return `Disposed of: ${action.reason}`
  const what = action.type === 'moved' ? `Moved to ${action.location}` : `Tested, ${action.test}: ${action.result}`
  return action.note ? `${what} (${action.note})` : what
}

function Actions({ sample: { id, state } }: { sample: Sample }) {
  const shared = { size: 'md', saved: 'Recorded', save: (action: object) => api.post(path`/samples/${id}/history`, action) } as const
  return (
    <Group gap="xs">
      {state === 'retained' && (
        <FormDialog {...shared} button="Move" title={`Move sample ${id}`} initial={{ type: 'moved' }}>
          <TextField name="location" label="New location" required />
          <TextField name="note" label="Note" />
        </FormDialog>
      )}
      <FormDialog {...shared} button="Record a test" title={`Test of sample ${id}`} initial={{ type: 'tested' }}>
        <TextField name="test" label="Test" required />
        <TextField name="result" label="Result" required />
        <TextField name="note" label="Note" />
      </FormDialog>
      {state === 'retained' && (
        <FormDialog
          {...shared}
          button="Dispose of"
          title={`Dispose of sample ${id}`}
          submitLabel="Record disposal"
          initial={{ type: 'disposed' }}
        >
          <TextField name="reason" label="Reason" description="A disposal cannot be taken back" required />
        </FormDialog>
      )}
    </Group>
  )
}

export function SampleSection({ sample, canEdit }: { sample: Sample | null; canEdit: boolean }) {
  const { dateTime } = useTime()
  if (!sample)
    return (
      <Section title="Retained sample">
        <Text size="sm" c="dimmed">
          No sample is registered.
        </Text>
      </Section>
    )
  const isShared = sample.also_claimed_by.length > 0
  return (
    <Section
      title="Retained sample"
      aside={
        !isShared && (
          <Group gap="xs">
            <Button component="a" variant="default" href={apiUrl(path`/samples/${sample.id}/label.pdf`)} download>
              Print label
            </Button>
            {canEdit && <Actions sample={sample} />}
          </Group>
        )
      }
    >
      <Text size="sm">
        <b>{sample.id}</b>{' '}
        {sample.state === 'disposed' ? 'has been disposed of' : sample.location ? `is kept at ${sample.location}` : 'has no location'}.
        {isShared && ` Its id is also claimed by ${sample.also_claimed_by.join(', ')}. Give each lot its own sample id.`}
      </Text>
      <DataTable<Sample['history'][number]>
        label="Sample history"
        rows={sample.history.toReversed()}
        rowKey={(_, index) => index}
        empty="No move, test or disposal is recorded."
        columns={[
          { title: 'When', cell: ({ at }) => dateTime(at) },
          { title: 'What', cell: told },
          { title: 'By', cell: ({ by }) => by },
        ]}
      />
    </Section>
  )
}
