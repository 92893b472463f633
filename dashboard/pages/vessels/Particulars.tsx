import { Title } from '@mantine/core'
import { IconCheck, IconEye, IconFlame, IconProgress, IconSignature, IconTool, IconX } from '@tabler/icons-react'
import type { Seam } from '../../../rules/vessel/welds.ts'
import { api } from '../../api/client.ts'
import { Tag } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { label } from '../../format/values.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { FieldGrid, ListField, SelectField, TextField } from '../../forms/fields.tsx'
import { seamInspection } from './answers.ts'
import { AIR_TESTS, Inspect } from './InspectionForm.tsx'
import { addressOf, Links, type OfVessel, useCanEnter } from './shared.tsx'

const SEAMS = {
  to_weld: { tone: 'quiet', icon: IconProgress },
  welding: { tone: 'quiet', icon: IconFlame },
  to_inspect: { tone: 'caution', icon: IconEye },
  failed: { tone: 'bad', icon: IconX },
  inspected: { tone: 'normal', icon: IconCheck },
  repaired: { tone: 'caution', icon: IconTool },
  conceded: { tone: 'caution', icon: IconSignature },
} as const

/** A seam stays failed in the record, whatever has been done about it since. */
function SeamStatus({ seam, vessel: { inspections, checks } }: OfVessel & { seam: Seam }) {
  const own = inspections.filter((one) => one.kind === 'weld' && one.run === seam.runs.at(-1)).map(({ id }) => `inspection/${id}`)
  const answers = checks.filter(({ key, status }) => own.includes(key) && status === 'fail').map(({ disposition }) => disposition)
  const settled = answers.some((one) => one?.kind === 'concession') ? 'conceded' : 'repaired'
  const status = seam.status === 'failed' && answers.every((one) => one?.settled) ? settled : seam.status
  return <Tag {...SEAMS[status]}>{label(status)}</Tag>
}

export const EditParticulars = ({ vessel, button }: OfVessel & { button: string }) => (
  <FormDialog
    button={button}
    title={`Particulars of ${vessel.id}`}
    size="xl"
    saved="The particulars are saved."
    initial={vessel.particulars}
    save={(body) => api.put(`${addressOf(vessel)}/particulars`, body)}
  >
    <TextField name="type" label="Type" description="Blank means the recipe of its moulding or lamination." />
    <Title order={3}>Welding schedule</Title>
    <ListField name="seams" noun="seam" blank={{}}>
      {(row) => (
        <FieldGrid>
          <TextField name={`${row}.id`} label="Seam" required />
          <TextField name={`${row}.wps`} label="WPS" />
          <TextField name={`${row}.description`} label="Description" />
        </FieldGrid>
      )}
    </ListField>
    <Title order={3}>Air tanks</Title>
    <ListField name="air_tanks" noun="air tank" blank={{}}>
      {(row) => (
        <FieldGrid>
          <TextField name={`${row}.id`} label="Tank" required />
          <SelectField name={`${row}.test`} label="Test" placeholder="Either" choices={AIR_TESTS} />
        </FieldGrid>
      )}
    </ListField>
  </FormDialog>
)

export function Particulars({ vessel }: OfVessel) {
  const canEnter = useCanEnter()
  const tanks = vessel.particulars.air_tanks ?? []
  return (
    <Section title="Welding schedule and air tanks" aside={canEnter && <EditParticulars vessel={vessel} button="Edit particulars" />}>
      <DataTable
        label="Seams"
        rows={vessel.seams}
        rowKey={({ id }) => id}
        empty="No seam is scheduled or welded."
        columns={[
          { title: 'Seam', cell: ({ id }) => <b>{id}</b> },
          { title: 'Status', cell: (seam) => <SeamStatus seam={seam} vessel={vessel} /> },
          { title: 'Description', cell: ({ scheduled, description }) => (scheduled ? description : 'Not on the schedule') },
          { title: 'WPS', cell: ({ wps }) => wps },
          { title: 'Welds', cell: ({ runs }) => <Links to="runs" ids={runs} /> },
          { title: 'Awaits', cell: ({ awaited }) => awaited.join(', ') || null },
          canEnter && {
            title: 'Inspect',
            actions: true,
            cell: (seam) => seam.awaited.length > 0 && <Inspect vessel={vessel} draft={seamInspection(seam)} button="Inspect" compact />,
          },
        ]}
      />
      {tanks.length > 0 && (
        <DataTable
          label="Air tanks"
          rows={tanks}
          rowKey={({ id }) => id}
          columns={[
            { title: 'Air tank', cell: ({ id }) => <b>{id}</b> },
            { title: 'Test asked for', cell: ({ test }) => label(test ?? 'either') },
          ]}
        />
      )}
    </Section>
  )
}
