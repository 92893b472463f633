import { Checkbox, List, Stack, Text } from '@mantine/core'
import { isCoverable, isRepairable, type JudgedCheck } from '../../../rules/vessel/judge.ts'
import { api } from '../../api/client.ts'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog, useFormField } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'
import { addressOf, type OfVessel } from './shared.tsx'

type Covering = OfVessel & { kind: 'concession' | 'repair' }

function ChecksField({ vessel, kind }: Covering) {
  const { value = [], error, set } = useFormField<string[]>('checks')
  return (
    <Checkbox.Group label="It covers" value={value} error={error && 'Tick at least one that still blocks the vessel'} onChange={set}>
      <Stack gap="xs" my={4}>
        {vessel.blockers
          .filter((check) => isCoverable(check) && (kind === 'concession' || isRepairable(check, vessel)))
          .map(({ key, message }) => (
            <Checkbox key={key} value={key} label={message} />
          ))}
      </Stack>
    </Checkbox.Group>
  )
}

/** `seen` is taken as the dialog opens, so that nothing which arrives later is signed for unread. */
export const Cover = ({ vessel, kind, check }: Covering & { check: JudgedCheck }) => (
  <FormDialog
    compact
    button={label(kind)}
    title={`${label(kind)} for ${vessel.id}`}
    submitLabel={`Record the ${kind}`}
    saved={`The ${kind} is recorded.`}
    initial={{ kind, checks: [check.key], seen: vessel.digest }}
    fieldOf={(path) => path.split('.')[0] ?? path}
    save={(body) => api.post(`${addressOf(vessel)}/dispositions`, body)}
  >
    <ChecksField vessel={vessel} kind={kind} />
    {kind === 'repair' ? (
      <TextField name="reason" label="What was repaired, and how" description="It counts once it has been inspected again." required />
    ) : (
      <>
        <TextField name="reason" label="Reason" description="Why the vessel is fit as it is. The finding stays in the record." required />
        <TextField name="approval_reference" label="Approval reference" required />
      </>
    )}
  </FormDialog>
)

export const Scrap = ({ vessel }: OfVessel) => (
  <FormDialog
    button="Scrap"
    title={`Scrap ${vessel.id}`}
    submitLabel="Scrap it for good"
    saved={`${vessel.id} is scrapped.`}
    initial={{ kind: 'scrap', seen: vessel.digest }}
    save={(body) => api.post(`${addressOf(vessel)}/dispositions`, body)}
  >
    <Text size="sm">This cannot be taken back. The record is kept.</Text>
    <TextField name="reason" label="Reason" required />
  </FormDialog>
)

export function Dispositions({ vessel }: OfVessel) {
  const { dateTime } = useTime()
  function standingOf(id: number, key: string): string {
    const given = vessel.checks.find((check) => check.key === key)?.disposition
    if (given?.id !== id) return ' (no longer applies)'
    return given.settled ? '' : ' (awaits re-inspection)'
  }
  return (
    <Section title="Dispositions">
      <DataTable
        label="Dispositions"
        rows={vessel.dispositions}
        rowKey={({ id }) => id}
        empty="No concession, repair or scrap."
        columns={[
          { title: 'Kind', cell: ({ kind, id }) => <b>{`${label(kind)} ${id}`}</b> },
          { title: 'Reason', cell: ({ reason }) => reason },
          { title: 'Approval', cell: ({ approval_reference }) => approval_reference },
          {
            title: 'Covers',
            cell: ({ id, covers }) => (
              <List size="sm" listStyleType="none" p={0} spacing={4}>
                {covers.map(({ key, message }) => (
                  <List.Item key={key}>
                    {message}
                    <b>{standingOf(id, key)}</b>
                  </List.Item>
                ))}
              </List>
            ),
          },
          { title: 'Entered', cell: ({ at, by }) => `${dateTime(at)} by ${by}` },
        ]}
      />
    </Section>
  )
}
