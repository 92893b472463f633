import { Group, NativeSelect, SimpleGrid, Text } from '@mantine/core'
import { useState } from 'react'
import type { RuleEntry } from '../../../rules/catalogue/describe.ts'
import type { RecipeRevision } from '../../../rules/schemas/recipe.ts'
import { Facts } from '../../forms/DataTable.tsx'
import { Panel } from '../../forms/Panel.tsx'
import { CurvePlot } from './CurvePlot.tsx'
import { describeRecipe, differences, toleranceOf } from './describe.ts'

interface Props {
  recipe: RecipeRevision
  rules: RuleEntry[]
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
              <CurvePlot
                {...plot}
                tolerance_c={toleranceOf(recipe, rules)}
                caption={`${plot.curve.map(([time, value]) => `${value} °C at ${time} s`).join(', ')}.`}
              />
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
