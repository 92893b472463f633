import { Group, NativeSelect, SimpleGrid, Table, Text } from '@mantine/core'
import { useState } from 'react'
import type { RuleEntry } from '../../../rules/catalogue/describe.ts'
import { type Curve, combine, valueAt } from '../../../rules/curve.ts'
import type { RecipeRevision } from '../../../rules/schemas/recipe.ts'
import { Facts } from '../../forms/DataTable.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { CurvePlot } from './CurvePlot.tsx'
import { describeRecipe, differences, toleranceOf } from './describe.ts'
import type { Plot } from './parts.ts'

interface Props {
  recipe: RecipeRevision
  rules: RuleEntry[]
}

const captionOf = ({ curve, warm, start_c = [0, 0] }: Plot): string =>
  warm
    ? `From a start at ${start_c[0]} °C (lower) and at ${start_c[1]} °C (upper).`
    : `${curve.map(([time, value]) => `${value} °C at ${time} s`).join(', ')}.`

function Figures({ label, curve, warm, start_c = [0, 0] }: Plot & { warm: Curve }) {
  const body = combine(curve, warm, () => 0).map(([time]) => [time, ...[curve, warm].map((one) => valueAt(one, time).toFixed(1))])
  return (
    <details>
      <Text component="summary" size="xs" py={4}>
        The figures
      </Text>
      <Table
        aria-label={label}
        fz="xs"
        verticalSpacing={2}
        data={{ head: ['Time (s)', ...start_c.map((start) => `From ${start} °C`)], body }}
      />
    </details>
  )
}

export function RevisionView({ recipe, rules }: Props) {
  return describeRecipe(recipe, rules).map(({ title, facts, curves = [] }) => (
    <Panel key={title} title={title}>
      <Facts facts={facts} />
      {curves.length > 0 && (
        <SimpleGrid cols={{ base: 1, sm: 2, xl: 3 }}>
          {curves.map((plot) => (
            <div key={plot.label}>
              <Text size="sm" fw={600}>
                {plot.label}
              </Text>
              <CurvePlot {...plot} tolerance_c={toleranceOf(recipe, rules)} caption={captionOf(plot)} />
              {plot.warm && <Figures {...plot} warm={plot.warm} />}
            </div>
          ))}
        </SimpleGrid>
      )}
    </Panel>
  ))
}

export function Comparison({ recipe, rules, revisions, first }: Props & { revisions: RecipeRevision[]; first: number }) {
  const [chosen, setChosen] = useState(first)
  const others = revisions.filter(({ revision }) => revision !== recipe.revision)
  const other =
    others.find(({ revision }) => revision === chosen) ?? others.findLast(({ revision }) => revision < recipe.revision) ?? others[0]
  if (!other) return null
  const [before, after] = other.revision < recipe.revision ? [other, recipe] : [recipe, other]
  const changes = differences(describeRecipe(before, rules), describeRecipe(after, rules))
  const data = others.map(({ revision }) => ({ value: String(revision), label: `Compare with revision ${revision}` }))
  return (
    <Panel
      title={`Changes from revision ${before.revision} to ${after.revision}`}
      aside={
        <Group>
          <NativeSelect
            aria-label="Compare with"
            data={data}
            value={other.revision}
            onChange={({ target }) => setChosen(Number(target.value))}
          />
        </Group>
      }
    >
      {changes.length === 0 && <Text size="sm">Nothing differs.</Text>}
      {changes.map(({ what, change, curves }) => (
        <div key={what}>
          <Text size="sm">
            <b>{what}</b>: {change}
          </Text>
          {curves && (
            <SimpleGrid cols={{ base: 1, sm: 2 }}>
              <CurvePlot
                label={`${what}, both revisions`}
                curve={curves.after}
                before={curves.before}
                duration_s={curves.duration_s}
                tolerance_c={toleranceOf(after, rules)}
                caption={`Dashed: revision ${before.revision}. Solid: revision ${after.revision}.`}
              />
            </SimpleGrid>
          )}
        </div>
      ))}
    </Panel>
  )
}
