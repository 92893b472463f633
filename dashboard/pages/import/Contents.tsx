import { Card, List, SimpleGrid, Stack } from '@mantine/core'
import { capital } from '../../../rules/capital.ts'
import { counted, reasonInWords } from '../../../rules/import-words.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Contents, Preview } from '../../../services/imports/schemas.ts'
import { ChartPanel } from '../../chart/ChartPanel.tsx'
import { useTime } from '../../format/time.ts'
import { Facts } from '../../forms/DataTable.tsx'

/** A step this many times the usual one is drawn as a gap. */
const GAP_STEPS = 5

export function Remarks({ reasons, notes }: Pick<Contents, 'reasons' | 'notes'>) {
  const lines = [...reasons.map(reasonInWords), ...notes]
  if (lines.length === 0) return null
  return (
    <List size="sm">
      {lines.map((line) => (
        <List.Item key={line}>{line}</List.Item>
      ))}
    </List>
  )
}

function gapMsOf(points: [number, number][]): number {
  const steps = points.map(([ts], index) => ts - (points[index - 1]?.[0] ?? ts)).sort((a, b) => a - b)
  return GAP_STEPS * (steps[Math.floor(steps.length * 0.75)] ?? 0)
}

/** The period, the zone and a chart of each series, as they would be stored. */
export function FileContents({ preview }: { preview: Preview }) {
  const { dateTime, timezone } = useTime()
  const { from, to, rows, zone, zone_in_file, series } = preview
  return (
    <Card>
      <Stack>
        <Facts
          facts={[
            ['Rows', counted(rows)],
            ['Read in zone', zone_in_file ? `${zone}, from the file` : zone],
            [`First (${timezone})`, from ? dateTime(from) : undefined],
            [`Last (${timezone})`, to ? dateTime(to) : undefined],
          ]}
        />
        {from && to && (
          <SimpleGrid cols={{ base: 1, lg: Math.min(2, series.length) }}>
            {series.map(({ sensor, quantity, count, points }, colour) => (
              <ChartPanel
                key={`${quantity} ${sensor}`}
                label={`${capital(QUANTITIES[quantity].label)}, ${QUANTITIES[quantity].unit}`}
                height={200}
                window={{ from: Date.parse(from), to: Math.max(Date.parse(to), Date.parse(from) + 1000) }}
                lines={[{ label: sensor, quantity, count, points, colour, bands: [], maxGapMs: gapMsOf(points) }]}
              />
            ))}
          </SimpleGrid>
        )}
        <Remarks {...preview} />
      </Stack>
    </Card>
  )
}
