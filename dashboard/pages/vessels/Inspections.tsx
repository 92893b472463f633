import { Group, Stack, Text } from '@mantine/core'
import { IconArrowBackUp } from '@tabler/icons-react'
import type { Inspection, Outcome } from '../../../rules/vessel/facts.ts'
import { stated } from '../../../rules/vessel/inspected.ts'
import { judgeSurvey } from '../../../rules/vessel/thickness.ts'
import { api } from '../../api/client.ts'
import { StatusBadge, Tag } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'
import { SheetImport } from '../../forms/SheetImport.tsx'
import { Inspect, KINDS } from './InspectionForm.tsx'
import { addressOf, type OfVessel, useCanEnter } from './shared.tsx'

/** One that is withdrawn or superseded, or that stands for a series, has no check of its own. */
function outcomeOf(one: Inspection, { checks }: OfVessel['vessel']): Outcome {
  const check = checks.find(({ key }) => key === `inspection/${one.id}`)
  if (check) return check
  if ('points_mm' in one) return judgeSurvey('area' in one ? one.area : 'the section', one)
  if (one.kind === 'air_tank') return { status: 'unknown', message: `Tank ${one.tank} lost ${one.drop_kpa} kPa from ${one.start_kpa} kPa` }
  if (one.kind === 'laminate_sample') return stated(`Sample ${one.sample}`, one)
  const outcome = stated(one.kind === 'weld' ? `The ${one.method} inspection of seam ${one.seam}` : 'It', one)
  return one.withdrawn ? outcome : { status: 'unknown', message: 'It was incomplete, and a later one replaces it' }
}

function Found({ one, message }: { one: Inspection; message: string }) {
  const { dateTime } = useTime()
  const { withdrawn, note } = one
  return (
    <Stack gap={2}>
      <Text size="sm" td={withdrawn && 'line-through'}>
        {message}
      </Text>
      {'points_mm' in one && (
        <Text size="xs" c="dimmed">
          {one.points_mm.length} points (mm): {one.points_mm.join(', ')}
        </Text>
      )}
      {'retest_of' in one && one.retest_of && <Text size="sm">Repeats test {one.retest_of}</Text>}
      {note && !message.includes(note) && <Text size="sm">Note: {note}</Text>}
      {withdrawn && (
        <Text size="sm">
          Withdrawn by {withdrawn.by} on {dateTime(withdrawn.at)}: {withdrawn.reason}
        </Text>
      )}
    </Stack>
  )
}

const Withdraw = ({ vessel, one }: OfVessel & { one: Inspection }) => (
  <FormDialog
    compact
    button="Withdraw"
    title={`Withdraw ${KINDS[one.kind].toLowerCase()} ${one.id}`}
    submitLabel="Withdraw it"
    saved="The inspection is withdrawn."
    initial={{}}
    save={(body) => api.post(`${addressOf(vessel)}/inspections/${one.id}/withdrawal`, body)}
  >
    <TextField
      name="reason"
      label="Reason"
      description="For an entry made by mistake. It stays in the record, and no longer counts."
      required
    />
  </FormDialog>
)

export function Inspections({ vessel }: OfVessel) {
  const { dateTime } = useTime()
  const canEnter = useCanEnter()
  return (
    <Section
      title="Inspections and tests"
      aside={
        canEnter && (
          <Group gap="xs">
            <SheetImport kind="thickness" route={`${addressOf(vessel)}/thickness-imports`} />
            <Inspect vessel={vessel} button="Enter an inspection or test" />
          </Group>
        )
      }
    >
      <DataTable
        label="Inspections"
        rows={vessel.inspections.map((one) => ({ one, ...outcomeOf(one, vessel) }))}
        rowKey={({ one }) => one.id}
        columns={[
          { title: 'Kind', cell: ({ one }) => <b>{`${KINDS[one.kind]} ${one.id}`}</b> },
          {
            title: 'Result',
            cell: ({ one, status }) =>
              one.withdrawn ? (
                <Tag tone="quiet" icon={IconArrowBackUp}>
                  Withdrawn
                </Tag>
              ) : (
                <StatusBadge status={status} />
              ),
          },
          { title: 'Found', cell: ({ one, message }) => <Found one={one} message={message} /> },
          {
            title: 'Inspected',
            cell: ({ one: { inspected_at, at, inspector, by } }) =>
              `${dateTime(inspected_at ?? at)} by ${inspector ? `${inspector}, entered by ${by}` : by}`,
          },
          canEnter && { title: 'Withdraw', actions: true, cell: ({ one }) => !one.withdrawn && <Withdraw vessel={vessel} one={one} /> },
        ]}
      />
    </Section>
  )
}
