import { Anchor, Button, Card, Group, Stack, Text } from '@mantine/core'
import { useState } from 'react'
import { Link } from 'wouter'
import type { Excursion, Finding, Gap, Measurement, Status } from '../../rules/finding.ts'
import { round } from '../../rules/numbers.ts'
import { spoken } from '../../rules/time.ts'
import { useTime } from '../format/time.ts'
import { measure, quantityLabel } from '../format/values.ts'
import { StatusBadge } from './badges.tsx'

/** A vessel's findings have no readings of their own. */
export type ShownFinding = Pick<Finding, 'rule' | 'title' | 'status' | 'clause' | 'message'> & Partial<Finding>
type OnShow = (place: Excursion | Gap) => void

const ORDER: Status[] = ['fail', 'unknown', 'warn', 'pending', 'waived', 'pass']
const FIRST_PLACES = 4

function measured({ value, limit, unit, sensor }: Measurement): string {
  // As in the message, unless that would hide the difference.
  const decimals = unit === '°C' && limit !== null && round(value, 2) !== round(limit, 2) ? 2 : 4
  const said = (figure: number): string => `${round(figure, decimals)}\u00a0${unit}`
  const against = limit === null ? '' : ` against ${said(limit)}`
  return `${said(value)}${against}${sensor ? `, at ${sensor}` : ''}`
}

function Place({ place, onShow }: { place: Excursion | Gap; onShow?: OnShow }) {
  const { recent } = useTime()
  const { quantity, sensor, from, to } = place
  const lengthMs = Date.parse(to) - Date.parse(from)
  const name = `${quantityLabel(quantity)}${sensor ? `, ${sensor}` : ''}`
  const what =
    'peak' in place
      ? `${measure(quantity, place.peak, { low: place.limit, high: place.limit })} against ${measure(quantity, place.limit, { low: place.peak, high: place.peak })}`
      : 'no readings'
  const text = `${name}: ${what}, ${lengthMs ? `for ${spoken(lengthMs)} from` : 'at'} ${recent(from)}`
  if (!onShow) return <Text size="sm">{text}</Text>
  return (
    <Anchor component="button" size="sm" ta="left" py={4} underline="always" title="Show in the chart" onClick={() => onShow(place)}>
      {text}
    </Anchor>
  )
}

function Entry({ finding, onShow }: { finding: ShownFinding; onShow?: OnShow }) {
  const { rule, title, status, message, limit, worst, clause, approval_reference, excursions = [], gaps = [] } = finding
  const [all, setAll] = useState(false)
  const places = [...excursions, ...gaps]
  const facts = { Limit: limit, Measured: worst && measured(worst), Clause: clause, 'Loosened under': approval_reference }
  return (
    <Card component="li" p="sm" style={status === 'fail' ? { borderLeft: '4px solid var(--hw-bad)' } : undefined}>
      <Stack gap={2} align="flex-start">
        <Group gap="xs">
          <StatusBadge status={status} />
          <Anchor component={Link} href={`/rules#${rule}`} fw={600} c="inherit" title="Read the rule">
            {title}
          </Anchor>
        </Group>
        <Text size="sm">{message}</Text>
        {Object.entries(facts).map(
          ([name, fact]) =>
            fact && (
              <Text key={name} size="xs" c="dimmed">
                <b>{name}:</b> {fact}
              </Text>
            ),
        )}
        {places.slice(0, all ? undefined : FIRST_PLACES).map((place) => (
          <Place key={JSON.stringify(place)} place={place} onShow={onShow} />
        ))}
        {!all && places.length > FIRST_PLACES && (
          <Button variant="default" size="xs" onClick={() => setAll(true)}>
            Show all {places.length}
          </Button>
        )}
      </Stack>
    </Card>
  )
}

/** Findings in plain words, the worst first and the passes folded away. With `onShow`, each excursion and gap is a button. */
export function Findings({ findings, onShow }: { findings: ShownFinding[]; onShow?: OnShow }) {
  const [withPasses, setWithPasses] = useState(false)
  const passes = findings.filter(({ status }) => status === 'pass').length
  const shown = findings
    .filter(({ status }) => withPasses || status !== 'pass')
    .sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status))
  return (
    <Stack gap="xs">
      {shown.length > 0 && (
        <Stack component="ul" gap="xs" m={0} p={0}>
          {shown.map((finding) => (
            <Entry key={finding.rule} finding={finding} onShow={onShow} />
          ))}
        </Stack>
      )}
      {passes > 0 && (
        <Button variant="default" aria-expanded={withPasses} onClick={() => setWithPasses(!withPasses)}>
          {withPasses ? 'Hide' : 'Show'} the {passes} that passed
        </Button>
      )}
    </Stack>
  )
}
