import { Group, Text, TextInput } from '@mantine/core'
import { IconChartDots } from '@tabler/icons-react'
import { useSearchParams } from 'wouter'
import type { GroupKey, GroupStatistics, Statistics } from '../../../rules/statistics/schemas.ts'
import { nameOfGroup } from '../../../rules/statistics/yield.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { ChartCard } from './ChartCard.tsx'
import classes from './control.module.css'
import { Overview } from './Overview.tsx'
import { Mark } from './Plot.tsx'
import { groupName, losses, percent } from './words.ts'

type Period = Record<'from' | 'to', string>

const filled = (fields: Record<string, string | number | null>): string[][] =>
  Object.entries(fields).flatMap(([name, value]) => (value ? [[name, String(value)]] : []))

const addressOf = (fields: Period & Partial<GroupKey>): string => `/control?${new URLSearchParams(filled({ ...fields }))}`

const LEGEND = [
  ['plain', 'A run: select it to open it'],
  ['signal', 'Run-rule signal'],
  ['outside', 'Out of tolerance'],
] as const

const NoRuns = () => (
  <Empty icon={IconChartDots} title="No closed run in this period">
    A run counts once it has ended, on the day that it started.
  </Empty>
)

function Charts({ charts }: Pick<GroupStatistics, 'charts'>) {
  if (charts.length === 0) return <Text size="sm">Control charts are drawn for mouldings only.</Text>
  return (
    <Section title="Control charts">
      <Group gap="4px 16px" fz="sm">
        {LEGEND.map(([shape, words]) => (
          <Group key={shape} gap={4}>
            <svg width={14} height={14} aria-hidden="true">
              <Mark shape={shape} x={7} y={8} />
            </svg>
            {words}
          </Group>
        ))}
        <span>UCL, LCL: control limits, from the runs. Min, Max: the rule's limits.</span>
      </Group>
      <div className={classes.charts}>
        {charts.map((chart) => (
          <ChartCard key={chart.id} chart={chart} />
        ))}
      </div>
    </Section>
  )
}

function OneGroup({ group, period }: { group: GroupKey; period: Period }) {
  const query = useApi<GroupStatistics>('/statistics/group', { ...group, ...period })
  return (
    <Loaded query={query}>
      {(statistics) =>
        statistics.runs + statistics.unjudged === 0 ? (
          <NoRuns />
        ) : (
          <>
            <Overview summary={statistics} />
            <Charts charts={statistics.charts} />
          </>
        )
      }
    </Loaded>
  )
}

function WholeYard({ statistics, period }: { statistics: Statistics; period: Period }) {
  if (statistics.runs + statistics.unjudged === 0) return <NoRuns />
  return (
    <>
      <Overview summary={statistics} />
      <Section title="Recipes and moulds">
        <DataTable
          label="Recipes and moulds"
          rows={statistics.groups}
          rowKey={(group) => nameOfGroup(group)}
          columns={[
            {
              title: 'Recipe and mould',
              cell: ({ recipe, revision, mould }) => {
                const name = groupName({ recipe, revision, mould })
                return revision === null ? name : <RowLink to={addressOf({ recipe, revision, mould, ...period })}>{name}</RowLink>
              },
            },
            { title: 'Closed runs', cell: ({ runs }) => runs },
            { title: 'First-pass yield', cell: ({ first_pass_pct }) => percent(first_pass_pct) },
            { title: 'Not first pass', cell: (group) => losses(group) || undefined },
          ]}
        />
      </Section>
    </>
  )
}

export default function ControlPage() {
  const [params, setParams] = useSearchParams()
  const period = { from: params.get('from') ?? '', to: params.get('to') ?? '' }
  const recipe = params.get('recipe')
  const group = recipe ? { recipe, revision: Number(params.get('revision')), mould: params.get('mould') } : undefined
  const yard = useApi<Statistics>(group ? undefined : '/statistics', period)
  const day = (name: keyof Period, label: string) => (
    <TextInput
      label={label}
      type="date"
      value={period[name]}
      onChange={({ target }) =>
        setParams(new URLSearchParams(filled({ ...Object.fromEntries(params), [name]: target.value })), { replace: true })
      }
    />
  )
  return (
    <Page
      title="Process control"
      description={
        group ? (
          <>
            <RowLink to={addressOf(period)}>All recipes and moulds</RowLink> › {groupName(group)}
          </>
        ) : (
          'The whole yard. Choose a recipe and mould for its control charts and Cpk.'
        )
      }
      aside={
        <Group gap="xs">
          {day('from', 'From')}
          {day('to', 'To')}
        </Group>
      }
    >
      {group ? (
        <OneGroup group={group} period={period} />
      ) : (
        <Loaded query={yard}>{(statistics) => <WholeYard statistics={statistics} period={period} />}</Loaded>
      )}
    </Page>
  )
}
