import { Group, Menu } from '@mantine/core'
import { IconCheck, IconPencil } from '@tabler/icons-react'
import { useState } from 'react'
import { useLocation } from 'wouter'
import type { Process, RecipeRevision } from '../../../rules/schemas/recipe.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, Loaded } from '../../components/feedback.tsx'
import { Page } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { dayText } from '../../forms/days.ts'
import { useHasRole, useLive } from '../../live/store.ts'
import { DraftFromRuns } from './DraftFromRuns.tsx'
import { PROCESSES } from './describe.ts'
import { blankDraft } from './draft.ts'
import { RecipeEditor } from './RecipeEditor.tsx'

export default function RecipesPage() {
  const recipes = useApi<{ items: (RecipeRevision & { in_force: number | null })[] }>('/recipes')
  const [creating, setCreating] = useState<Process>()
  const [, navigate] = useLocation()
  const canEdit = useHasRole('qa')
  const moulds = useLive('assets').some(({ kind }) => kind === 'moulder')
  if (creating)
    return (
      <Page title="New recipe" description={PROCESSES[creating]}>
        <RecipeEditor
          initial={blankDraft(creating)}
          after={0}
          onSaved={(id) => navigate(path`/recipes/${id}`)}
          onClose={() => setCreating(undefined)}
        />
      </Page>
    )
  const menu = (
    <Menu>
      <Menu.Target>
        <ActionButton>New recipe</ActionButton>
      </Menu.Target>
      <Menu.Dropdown>
        {(Object.keys(PROCESSES) as Process[]).map((process) => (
          <Menu.Item key={process} onClick={() => setCreating(process)}>
            {PROCESSES[process]}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  )
  return (
    <Page
      title="Recipes"
      description="A run is judged by the revision in force on the day it starts."
      aside={
        canEdit && (
          <Group gap="xs">
            {moulds && <DraftFromRuns />}
            {menu}
          </Group>
        )
      }
    >
      <Loaded query={recipes}>
        {({ items }) => (
          <DataTable
            label="Recipes"
            rows={items}
            rowKey={({ id }) => id}
            empty="No recipes yet. A run cannot conform without an approved one."
            columns={[
              { title: 'Recipe', cell: ({ id }) => <RowLink to={path`/recipes/${id}`}>{id}</RowLink> },
              { title: 'Name', cell: ({ name }) => name },
              { title: 'Process', cell: ({ process }) => PROCESSES[process] },
              {
                title: 'In force',
                cell: ({ in_force }) =>
                  in_force ? (
                    <Tag tone="normal" icon={IconCheck}>
                      Revision {in_force}
                    </Tag>
                  ) : (
                    <Tag tone="caution" icon={IconPencil}>
                      None
                    </Tag>
                  ),
              },
              {
                title: 'Newest',
                cell: ({ revision, approval }) =>
                  `Revision ${revision}, ${approval ? `approved from ${dayText(approval.date)}` : 'a draft'}`,
              },
            ]}
          />
        )}
      </Loaded>
    </Page>
  )
}
