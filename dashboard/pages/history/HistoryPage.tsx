import { Button, Card, Group, MultiSelect, Stack } from '@mantine/core'
import { IconChartLine } from '@tabler/icons-react'
import { useSearchParams } from 'wouter'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Window } from '../../../rules/reading.ts'
import { iso } from '../../../rules/time.ts'
import { ChartKey, ChartPanel } from '../../chart/ChartPanel.tsx'
import { grouped, useStoredLines, type Wanted } from '../../chart/stored.ts'
import { ZoomBar } from '../../chart/ZoomBar.tsx'
import { scaled } from '../../chart/zoom.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { assetName, quantityLabel } from '../../format/values.ts'
import { useLive, useNow } from '../../live/store.ts'
import { lastWindow, PRESETS, presetOf, windowIn } from './address.ts'
import { nameOf, seriesOf, standingBands } from './choices.ts'
import { RangeForm } from './RangeForm.tsx'

const MAX_SERIES = 12

function Charts({ wanted, window, onZoom }: { wanted: Wanted[]; window: Window; onZoom: (window?: Window) => void }) {
  const assets = useLive('assets')
  const query = useStoredLines(wanted, window)
  return (
    <Loaded query={query}>
      {(lines) =>
        grouped(lines, ({ asset, quantity }) => `${asset}/${quantity}`).map((group) => {
          const [{ asset: id, quantity }] = group
          const asset = assets.find((each) => each.id === id)
          return (
            asset && (
              <ChartPanel
                key={`${id}/${quantity}`}
                label={`${assetName(asset)}: ${QUANTITIES[quantity].label}, ${QUANTITIES[quantity].unit}`}
                lines={group.map((line) => ({ ...line, bands: standingBands(asset, quantity) }))}
                spans={group.filter(({ count }) => count > 0).flatMap(({ gaps = [] }) => gaps.map((gap) => ({ ...gap, kind: 'gap' })))}
                window={window}
                onZoom={onZoom}
              />
            )
          )
        })
      }
    </Loaded>
  )
}

export default function HistoryPage() {
  const [params, setParams] = useSearchParams()
  const [assets, latest, zone, now] = [useLive('assets'), useLive('latest'), useLive('timezone'), useNow()]
  const offered = assets.map((asset) => ({ asset, series: seriesOf(asset, [...latest.values()]) }))
  const named = params.getAll('series')
  const isChosen = (key: Wanted): boolean => (named.length ? named.includes(nameOf(key)) : key.asset === params.get('asset'))
  const wanted = offered.flatMap(({ series }) => series.filter(isChosen)).slice(0, MAX_SERIES)
  const [range, zoom] = [windowIn(params, 'from', 'to'), windowIn(params, 'zoom_from', 'zoom_to')]
  const window = zoom ?? range ?? lastWindow(presetOf(params), now)

  function change(changes: Record<string, string | string[] | undefined>): void {
    const next = new URLSearchParams(params)
    for (const [name, values] of Object.entries(changes)) {
      next.delete(name)
      for (const value of [values ?? []].flat()) next.append(name, value)
    }
    setParams(next)
  }
  const setRange = (last?: string, to?: Window) =>
    change({ last, from: to && iso(to.from), to: to && iso(to.to), zoom_from: undefined, zoom_to: undefined })
  const onZoom = (to?: Window) => change({ zoom_from: to && iso(Math.max(0, scaled(to, 1).from)), zoom_to: to && iso(scaled(to, 1).to) })

  return (
    <Page title="History" description={`Any sensor over any range. Times are the yard's (${zone}).`}>
      <Card>
        <Stack gap="sm">
          <MultiSelect
            label="Sensors"
            placeholder={`Choose up to ${MAX_SERIES}`}
            searchable
            nothingFoundMessage="No such sensor"
            maxValues={MAX_SERIES}
            data={offered.map(({ asset, series }) => ({
              group: assetName(asset),
              items: series.map((key) => ({
                value: nameOf(key),
                label: `${assetName(asset)} · ${key.sensor} · ${quantityLabel(key.quantity)}`,
              })),
            }))}
            value={wanted.map(nameOf)}
            onChange={(series) => change({ series, asset: undefined })}
          />
          <Group justify="space-between" align="flex-end">
            <Group gap={4} role="group" aria-label="The last">
              {Object.keys(PRESETS).map((preset) => {
                const active = !range && preset === presetOf(params)
                return (
                  <Button
                    key={preset}
                    px="xs"
                    variant={active ? 'filled' : 'default'}
                    aria-pressed={active}
                    onClick={() => setRange(preset)}
                  >
                    {preset.replace(/\D/, ' $&')}
                  </Button>
                )
              })}
            </Group>
            <RangeForm key={params.toString()} window={window} onChange={(to) => setRange(undefined, to)} />
          </Group>
        </Stack>
      </Card>
      {wanted.length === 0 ? (
        <Empty icon={IconChartLine} title="Choose a sensor">
          Its readings show here, against any limit that holds at all times. The address keeps your choice, so it can be shared.
        </Empty>
      ) : (
        <Section title="Readings">
          <Card>
            <Stack>
              <ZoomBar window={window} zoomed={zoom !== undefined} onZoom={onZoom} />
              <Charts wanted={wanted} window={window} onZoom={onZoom} />
              <ChartKey />
            </Stack>
          </Card>
        </Section>
      )}
    </Page>
  )
}
