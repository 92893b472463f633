import { Card, Group, Stack, Text } from '@mantine/core'
import { isAdverse, isRepairable, type JudgedCheck, reasonOf } from '../../../rules/vessel/judge.ts'
import { isQuarantine } from '../../../rules/vessel/quarantine.ts'
import { api, path } from '../../api/client.ts'
import { StatusBadge, VesselVerdictBadge } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable, Facts, RowLink } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { inspectionFor } from './answers.ts'
import { Cover, Scrap } from './Dispositions.tsx'
import { Inspect, KINDS } from './InspectionForm.tsx'
import { EditParticulars } from './Particulars.tsx'
import { addressOf, type OfVessel, useCanEnter } from './shared.tsx'

const ORDER = ['fail', 'unknown', 'pending']

function Answer({ vessel, check }: OfVessel & { check: JudgedCheck }) {
  if (isQuarantine(check)) return <RowLink to={path`/lots/${check.key.slice('quarantine/'.length)}`}>Review the quarantine</RowLink>
  const draft = inspectionFor(check, vessel)
  return (
    <>
      {draft?.kind && <Inspect vessel={vessel} draft={draft} compact button={`Enter ${KINDS[draft.kind].toLowerCase()}`} />}
      {check.key === 'schedule' && <EditParticulars vessel={vessel} button="Enter the schedule" />}
      {isAdverse(check) && <Cover vessel={vessel} kind="concession" check={check} />}
      {isAdverse(check) && !check.disposition && isRepairable(check, vessel) && <Cover vessel={vessel} kind="repair" check={check} />}
    </>
  )
}

function Blockers({ vessel, canAnswer }: OfVessel & { canAnswer: boolean }) {
  return (
    <DataTable
      label="Blockers"
      rows={vessel.blockers.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status))}
      rowKey={({ key }) => key}
      columns={[
        { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        { title: 'What', cell: reasonOf },
        {
          title: 'See',
          cell: ({ rule, run }) => (
            <Group gap="0 1rem" miw="4.5rem">
              {run && <RowLink to={path`/runs/${run}`}>Run</RowLink>}
              <RowLink to={`/rules#${rule}`}>Rule</RowLink>
            </Group>
          ),
        },
        canAnswer && { title: 'Answer', actions: true, cell: (check) => <Answer vessel={vessel} check={check} /> },
      ]}
    />
  )
}

const Release = ({ vessel }: OfVessel) => (
  <FormDialog
    primary
    button="Release"
    title={`Release ${vessel.id}`}
    submitLabel="Release the vessel"
    saved={`${vessel.id} is released.`}
    initial={{ seen: vessel.digest }}
    save={(body) => api.post(`${addressOf(vessel)}/release`, body)}
  >
    <Text size="sm">
      It will be released as <VesselVerdictBadge verdict={vessel.verdict} /> under your name. A release cannot be taken back.
    </Text>
    <TextField name="note" label="Note" />
  </FormDialog>
)

/** Where the vessel stands, and what would move it on. */
export function Standing({ vessel }: OfVessel) {
  const { dateTime } = useTime()
  const { state, blockers, release, flags } = vessel
  const canAnswer = useCanEnter() && state !== 'scrapped'
  const scrap = vessel.dispositions.find(({ kind }) => kind === 'scrap')
  const actions = canAnswer && (
    <Group gap="xs">
      <Inspect vessel={vessel} button="Enter an inspection" />
      <Scrap vessel={vessel} />
      {state === 'ready' && <Release vessel={vessel} />}
    </Group>
  )
  return (
    <Stack>
      {state === 'scrapped' && (
        <Panel title="Scrapped">
          {scrap ? `By ${scrap.by} on ${dateTime(scrap.at)}: ${scrap.reason}` : 'It was cut up for a sectioning.'}
        </Panel>
      )}
      {state === 'ready' && (
        <Section title="Ready for release" aside={actions}>
          <Card>Nothing blocks release.</Card>
        </Section>
      )}
      {blockers.length > 0 && (
        <Section title={release || state === 'scrapped' ? 'What stands against it' : 'What blocks release'} aside={actions}>
          <Blockers vessel={vessel} canAnswer={canAnswer} />
        </Section>
      )}
      {release && (
        <Panel title="Release" aside={blockers.length === 0 && actions}>
          <Facts
            facts={[
              ['Released by', release.by],
              ['On', dateTime(release.at)],
              ['Verdict at release', <VesselVerdictBadge key="verdict" verdict={release.verdict} />],
              ['Note', release.note],
            ]}
          />
          {flags.map(({ id, at, reasons }) => (
            <Text key={id} size="sm">
              <b>{dateTime(at)}:</b> {reasons.length > 0 ? `Flagged. ${reasons.join('. ')}` : 'The flag was lifted'}
            </Text>
          ))}
        </Panel>
      )}
    </Stack>
  )
}
