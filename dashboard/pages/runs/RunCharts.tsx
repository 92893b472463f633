import { Box, Button, Card, Group, MultiSelect, Stack, Switch, Text } from '@mantine/core'
import { useState } from 'react'
import type { RunRecord, RunSummary } from '../../../rules/finding.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Window } from '../../../rules/reading.ts'
import type { Band } from '../../../rules/rule.ts'
import { useApi } from '../../api/queries.ts'
import { ChartKey, ChartPanel } from '../../chart/ChartPanel.tsx'
import { asJudged, bandsOn } from '../../chart/judged.ts'
import { asDeviation, type ChartSpan, isTwoSided } from '../../chart/model.ts'
import { grouped, type StoredLine, useStoredLines } from '../../chart/stored.ts'
import { ZoomBar } from '../../chart/ZoomBar.tsx'
import { inside } from '../../chart/zoom.ts'
import { ErrorNote, Loaded } from '../../components/feedback.tsx'
import { useTime } from '../../format/time.ts'
import { label, quantityLabel } from '../../format/values.ts'
import { phaseMarks } from '../../live/run-lines.ts'
import { useLive, useNow } from '../../live/store.ts'
import { stretchesOf } from './align.ts'
import { placesOf, seriesFor, setAsideIn, wholeWindow, windowOf } from './evidence.ts'
import { DASHES, type EarlierLine, useOverlay } from './overlay.ts'

interface Zoomable {
  run: RunRecord
  onZoom: (window?: Window) => void
}

const isCurved = (band: StoredLine['bands'][number]): boolean => isTwoSided(band) && (band.high?.length ?? 0) > 1

function Panel({
  run,
  group,
  bands: all,
  earlier,
  offCurve,
  window,
  onZoom,
}: Zoomable & { group: [StoredLine, ...StoredLine[]]; bands: Band[]; earlier: EarlierLine[]; offCurve: boolean; window: Window }) {
  const [{ asset, quantity }] = group
  const own = asset === run.asset
  const laid = group.flatMap(({ sensor, colour }) =>
    earlier
      .filter((line) => own && line.quantity === quantity && line.sensor === sensor)
      .map((line) => ({ ...line, ...asJudged({ asset, sensor, quantity }, line.points, all, []), colour })),
  )
  const deviates = offCurve && group.some(({ bands }) => bands.some(isCurved))
  const lines = [...group, ...laid]
  const spans = placesOf(run)
    .filter((place) => place.quantity === quantity)
    .map((place): ChartSpan => ({ ...windowOf(place), kind: 'peak' in place ? 'excursion' : 'gap' }))
  const { unit } = QUANTITIES[quantity]
  const marks =
    run.process === 'lamination'
      ? [
          { at: Date.parse(run.started_at), label: 'Lay-up' },
          ...phaseMarks(run),
          ...(run.ended_at ? [{ at: Date.parse(run.ended_at), label: 'Ended' }] : []),
        ]
      : phaseMarks(run)
  return (
    <Box data-quantity={quantity}>
      <ChartPanel
        label={`${quantityLabel(quantity)}${own ? '' : ` in ${asset}`}${deviates ? ' less its curve' : ''}${all.some((band) => band.quantity === quantity && band.unsigned) ? ', either way' : ''}, ${unit}`}
        lines={deviates ? lines.filter(({ bands }) => bands.some(isTwoSided)).map(asDeviation) : lines}
        height={group.some(({ bands }) => bands.some(isCurved)) ? 320 : 170}
        {...{ window, spans, marks, onZoom }}
      />
    </Box>
  )
}

function PhaseButtons({ run, until, onZoom }: Zoomable & { until: number }) {
  const stretches = stretchesOf(run).filter(({ name }) => name || run.process === 'lamination')
  return (
    <Group gap={4} role="group" aria-label="Zoom to a phase">
      {stretches.map(({ name, from, to }) => (
        <Button key={`${name} ${from}`} variant="default" px="xs" onClick={() => onZoom({ from, to: Math.min(to, until) })}>
          {label(name) || 'Lay-up'}
        </Button>
      ))}
    </Group>
  )
}

/** One chart for each quantity, all on the same stretch of time. */
export function RunCharts({ run, bands, zoom, onZoom: setZoom }: Zoomable & { bands: Band[]; zoom: Window | undefined }) {
  const { dateTime } = useTime()
  const [chosen, setChosen] = useState<string[]>([])
  const [offCurve, setOffCurve] = useState(false)
  const whole = wholeWindow(run, bands, useNow())
  const zoomed = zoom && inside(zoom, whole)
  const window = zoomed ?? whole
  const onZoom = (to?: Window) => setZoom(to && inside(to, whole))
  const wanted = seriesFor(run, bands, [...useLive('latest').values()])
  const stored = useStoredLines(wanted, window, run.revision)
  const before = useApi<{ items: RunSummary[] }>(run.recipe ? '/runs' : undefined, {
    recipe: run.recipe?.id,
    open: false,
    to: run.started_at,
    limit: 100,
  })
  const candidates = (before.data?.items ?? []).filter(({ id }) => id !== run.id)
  const overlay = useOverlay(
    run,
    chosen.flatMap((id) => candidates.filter((other) => other.id === id)),
    wanted,
    window,
  )
  return (
    <Card>
      <Stack>
        <Group justify="space-between" align="flex-end">
          <MultiSelect
            label="Overlay earlier runs"
            placeholder={candidates.length ? `Up to ${DASHES.length}, aligned by phase` : 'None of this recipe'}
            flex="1 1 280px"
            miw={0}
            searchable
            disabled={candidates.length === 0}
            maxValues={DASHES.length}
            data={candidates.map(({ id, verdict, started_at }) => ({
              value: id,
              label: `${id} · ${label(verdict)} · ${dateTime(started_at)}`,
            }))}
            value={chosen}
            onChange={setChosen}
          />
          <PhaseButtons run={run} until={whole.to} onZoom={onZoom} />
          {bands.some(isCurved) && (
            <Switch mb={8} label="Distance from the curve" checked={offCurve} onChange={({ target }) => setOffCurve(target.checked)} />
          )}
        </Group>
        <ZoomBar window={window} zoomed={zoomed !== undefined} onZoom={onZoom} />
        <ErrorNote error={overlay.error ?? before.error} />
        <Loaded query={stored}>
          {(lines) => {
            const shown = lines
              .filter((line) => line.count > 0 || bandsOn(bands, line).some(({ max_gap_s }) => max_gap_s !== null))
              .map((line) => ({ ...line, ...asJudged(line, line.points, bands, setAsideIn(run, line)) }))
            if (shown.length === 0) return <Text c="dimmed">No readings in this stretch.</Text>
            return grouped(shown, ({ asset, quantity }) => `${asset}/${quantity}`).map((group) => (
              <Panel
                key={`${group[0].asset}/${group[0].quantity}`}
                earlier={overlay.data ?? []}
                {...{ run, group, bands, offCurve, window, onZoom }}
              />
            ))
          }}
        </Loaded>
        <ChartKey />
      </Stack>
    </Card>
  )
}
