import { Accordion, Card, Group, Stack, Text } from '@mantine/core'
import { IconAlertTriangle, IconCheck } from '@tabler/icons-react'
import { Fragment } from 'react'
import type { AuditGap, GapReport, GapSection, Period } from '../../../rules/audit/schemas.ts'
import { HOUR_MS, iso } from '../../../rules/time.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { counted, dayText } from '../../forms/days.ts'
import { useAuditAddress } from './address.ts'
import classes from './audit.module.css'
import { SaveButton, SubjectLink } from './pieces.tsx'
import { saveJson } from './save.ts'

const RUNS_UNFOLDED = 3

/** A hole opens as a chart, with the readings on either side of it. */
function chartOf({ subject, from = '', to = '' }: AuditGap): string {
  return path`/history?asset=${subject.id}&from=${iso(Date.parse(from) - HOUR_MS)}&to=${iso(Date.parse(to) + HOUR_MS)}`
}

function Runs({ gap: { runs, run_count } }: { gap: AuditGap }) {
  if (run_count === 0) return '–'
  const list = (
    <>
      {runs.map(({ id, vessel }, index) => (
        <Fragment key={id}>
          {index > 0 && ', '}
          <RowLink to={path`/runs/${id}`}>{id}</RowLink>
          {vessel && ` (${vessel})`}
        </Fragment>
      ))}
      {run_count > runs.length && ` and ${run_count - runs.length} more`}
    </>
  )
  if (run_count <= RUNS_UNFOLDED) return list
  return (
    <details>
      <summary>{run_count} runs</summary>
      {list}
    </details>
  )
}

function Items({ section: { id, title, items, total } }: { section: GapSection }) {
  const { dateTime } = useTime()
  const when = ({ from, to }: AuditGap): string =>
    [...new Set([from, to])].flatMap((at) => (at ? (at.includes('T') ? dateTime(at) : dayText(at)) : [])).join(' to ')
  return (
    <Stack gap="xs">
      {total > items.length && (
        <Text size="sm">
          The first {items.length} of {total}. Choose a shorter period to see the rest.
        </Text>
      )}
      <DataTable
        label={title}
        rows={items}
        rowKey={(_, index) => index}
        empty="This was checked, and nothing was found."
        columns={[
          { title: 'Subject', cell: (gap) => <SubjectLink subject={gap.subject} to={id === 'climate' ? chartOf(gap) : undefined} /> },
          { title: 'Found', cell: ({ message }) => <span className={classes.words}>{message}</span> },
          items.some(({ from }) => from) && { title: 'When', cell: (gap) => when(gap) || null },
          items.some(({ run_count }) => run_count > 0) && { title: 'Runs (vessels)', cell: (gap) => <Runs gap={gap} /> },
        ]}
      />
    </Stack>
  )
}

function Report({ report }: { report: GapReport }) {
  const { dateTime } = useTime()
  const { read, change } = useAuditAddress()
  const open = read('open').split(',').filter(Boolean)
  const total = report.sections.reduce((sum, section) => sum + section.total, 0)
  return (
    <Stack>
      <Group justify="space-between">
        <Text size="sm">
          <b>{counted(total, 'item')} to look at</b>, as of {dateTime(report.checked_at)}.
        </Text>
        <SaveButton onClick={() => saveJson(`audit-gaps-${report.from}-${report.to}.json`, report)}>Download the report</SaveButton>
      </Group>
      <Card padding={0}>
        <Accordion multiple order={2} value={open} onChange={(ids) => change({ open: ids.join(',') })}>
          {report.sections.map((section) => (
            <Accordion.Item key={section.id} value={section.id}>
              <Accordion.Control>
                <span className={`${classes.row} ${classes.section}`}>
                  <b>{section.title}</b>
                  <Tag tone={section.total ? 'caution' : 'quiet'} icon={section.total ? IconAlertTriangle : IconCheck}>
                    {section.total ? `${section.total} found` : 'Checked, none found'}
                  </Tag>
                  <span className={classes.muted}>{section.checked}</span>
                </span>
              </Accordion.Control>
              <Accordion.Panel>{open.includes(section.id) && <Items section={section} />}</Accordion.Panel>
            </Accordion.Item>
          ))}
        </Accordion>
      </Card>
    </Stack>
  )
}

export function Gaps({ period }: { period: Period }) {
  return <Loaded query={useApi<GapReport>('/audit/gaps', period)}>{(report) => <Report report={report} />}</Loaded>
}
