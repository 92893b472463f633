import { Alert, Group, SimpleGrid, Text } from '@mantine/core'
import type { RunRecord } from '../../../rules/finding.ts'
import type { Window } from '../../../rules/reading.ts'
import type { Band } from '../../../rules/rule.ts'
import { iso, SECOND_MS } from '../../../rules/time.ts'
import type { ExclusionRecord } from '../../../services/api/routes/exclusions.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { quantityLabel } from '../../format/values.ts'
import { fromField, toField } from '../../format/zoned.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { FormDialog } from '../../forms/Form.tsx'
import { SelectField, TextField } from '../../forms/fields.tsx'
import { seriesId } from '../../live/state.ts'
import { serviceNow, useHasRole, useLive } from '../../live/store.ts'
import { seriesFor, windowOf } from './evidence.ts'

interface Props {
  run: RunRecord
  bands: Band[]
  /** The stretch that the charts are zoomed to. */
  zoom: Window | undefined
}

/** Starts from the first excursion in view or else from the zoom, since that is what QA was looking at. */
function Exclude({ run, bands, zoom }: Props) {
  const zone = useLive('timezone')
  const series = seriesFor(run, bands, [...useLive('latest').values()])
  const isInView = (place: Window): boolean => !zoom || (place.to >= zoom.from && place.from <= zoom.to)
  const excursion = run.findings.flatMap(({ excursions }) => excursions).find((one) => isInView(windowOf(one)))
  const suspect = series.find(({ sensor, quantity }) => sensor === excursion?.sensor && quantity === excursion.quantity)
  const window = excursion ? windowOf(excursion) : zoom
  return (
    <FormDialog<{ sensor: string; from: string; to: string; reason: string }>
      button="Exclude readings"
      title="Exclude a stretch of one sensor's readings"
      submitLabel="Exclude them"
      saved="The readings are excluded"
      initial={{
        sensor: suspect && seriesId(suspect),
        from: window && toField(window.from, zone),
        to: window && toField(Math.min(window.to, serviceNow()), zone),
      }}
      save={({ sensor: chosen, from, to, reason }) => {
        const { asset = run.asset, sensor, quantity } = series.find((one) => seriesId(one) === chosen) ?? {}
        // The field has no milliseconds, so its last second is taken whole.
        const end = fromField(to, zone)
        const stretch = {
          from: iso(fromField(from, zone)),
          to: iso(end > serviceNow() ? end : Math.min(end + SECOND_MS - 1, serviceNow())),
        }
        return api.post(path`/assets/${asset}/exclusions`, { sensor, quantity, ...stretch, reason })
      }}
    >
      <Text size="sm">
        For readings that are known to be untrue. They stay on the charts, count as a gap in every run that uses them, and are named on page
        one of the record.
      </Text>
      <SelectField
        name="sensor"
        label="Sensor"
        required
        choices={series.map((one) => [
          seriesId(one),
          `${quantityLabel(one.quantity)}, ${one.sensor}${one.asset === run.asset ? '' : ` in ${one.asset}`}`,
        ])}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextField name="from" type="datetime-local" step={1} label="From" description={zone} required />
        <TextField name="to" type="datetime-local" step={1} label="To" required />
      </SimpleGrid>
      <TextField name="reason" label="How it is known that they are untrue" required />
    </FormDialog>
  )
}

function WithReason({
  route,
  button,
  title,
  saved,
  compact,
}: Record<'route' | 'button' | 'title' | 'saved', string> & { compact?: boolean }) {
  return (
    <FormDialog<{ reason: string }>
      {...{ button, title, saved, compact }}
      primary={!compact}
      size="md"
      submitLabel={button}
      initial={{}}
      save={(body) => api.post(route, body)}
    >
      <TextField name="reason" label="Reason" required />
    </FormDialog>
  )
}

/** What QA has excluded of a run's readings. With none, only QA sees anything: the button. */
export function Exclusions(props: Props) {
  const { run } = props
  const { dateTime, recent } = useTime()
  const isQa = useHasRole('qa')
  const { items = [] } = useApi<{ items: ExclusionRecord[] }>(path`/runs/${run.id}/exclusions`).data ?? {}
  const held = run.findings.some(({ details }) => details?.would_fail)
  const exclude = isQa && (
    <Group justify="flex-end">
      <Exclude {...props} />
    </Group>
  )
  if (items.length === 0) return exclude
  return (
    <Section title="Excluded readings">
      {held && (
        <Alert bg="var(--hw-caution-tint)" p="sm">
          <Group justify="space-between">
            <Text size="sm" flex="1 1 280px">
              This run fails with the excluded readings, and does not without them. Its vessel is held until QA accepts that change.
            </Text>
            {isQa && (
              <WithReason
                route={path`/runs/${run.id}/exclusions/accept`}
                button="Accept the change"
                title={`Accept run ${run.id} without its excluded readings`}
                saved="The change is accepted"
              />
            )}
          </Group>
        </Alert>
      )}
      <DataTable
        label="Excluded readings"
        rows={items}
        rowKey={({ id }) => id}
        columns={[
          { title: 'Sensor', cell: ({ sensor, quantity }) => (quantity ? `${quantityLabel(quantity)}, ${sensor}` : sensor) },
          { title: 'Stretch', cell: ({ from, to }) => `${recent(from)} to ${recent(to)}` },
          { title: 'Reason', cell: ({ reason }) => reason },
          { title: 'By', cell: ({ by, at }) => `${by}, ${dateTime(at)}` },
          {
            title: 'State',
            cell: ({ id, asset, withdrawn }) =>
              withdrawn ? (
                `Withdrawn by ${withdrawn.by}, ${dateTime(withdrawn.at)}: ${withdrawn.reason}`
              ) : isQa ? (
                <WithReason
                  compact
                  route={path`/assets/${asset}/exclusions/${id}/withdraw`}
                  button="Withdraw"
                  title={`Withdraw exclusion ${id}`}
                  saved="The readings are judged again"
                />
              ) : (
                'In force'
              ),
          },
        ]}
      />
      {exclude}
    </Section>
  )
}
