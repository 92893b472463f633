import { Card, Stack, Text } from '@mantine/core'
import type { FailedRule, Summary } from '../../../rules/statistics/schemas.ts'
import { Section } from '../../components/layout.tsx'
import { counted } from '../../forms/days.ts'
import classes from './control.module.css'
import { losses, percent } from './words.ts'

/** Each bar starts where the one above ended, so their ends trace the cumulative share. */
function Pareto({ rules }: { rules: FailedRule[] }) {
  if (rules.length === 0) return <Text size="sm">No rule failed.</Text>
  return (
    <ol className={classes.pareto}>
      {rules.map(({ rule, title, runs, share_pct, cumulative_pct }) => (
        <li key={rule}>
          <span>{title}</span>
          <span>
            <b>{counted(runs, 'run')}</b>, {Math.round(share_pct)}&nbsp;% ({Math.round(cumulative_pct)}&nbsp;% cumulative)
          </span>
          <div className={classes.track}>
            <div style={{ width: `${share_pct}%`, marginLeft: `${cumulative_pct - share_pct}%` }} />
          </div>
        </li>
      ))}
    </ol>
  )
}

export function Overview({ summary }: { summary: Summary }) {
  const { first_pass_pct, outcomes, runs, unjudged, pareto } = summary
  return (
    <div className={classes.overview}>
      <Section title="First-pass yield">
        <Card flex={1}>
          <Stack gap={4}>
            <Text fz={36} fw={700} lh={1.1}>
              {percent(first_pass_pct)}
            </Text>
            <Text size="sm">
              {outcomes.first_pass} of {counted(runs, 'closed run')} conformed with no concession, repair or scrap.
            </Text>
            {losses(summary) && <Text size="sm">The rest: {losses(summary)}.</Text>}
            {unjudged > 0 && (
              <Text size="sm" c="var(--hw-bad)">
                Not counted: {counted(unjudged, 'run')} that could not be judged. The service's log has the cause.
              </Text>
            )}
          </Stack>
        </Card>
      </Section>
      <Section title="Failed rules">
        <Card flex={1}>
          <Pareto rules={pareto} />
        </Card>
      </Section>
    </div>
  )
}
