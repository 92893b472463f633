import { Button, Group, Text } from '@mantine/core'
import { IconCheck, IconPencil } from '@tabler/icons-react'
import { useState } from 'react'
import { isInForce, type RecipeRevision, revisionFor } from '../../../rules/schemas/recipe.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, Loaded } from '../../components/feedback.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { dayText, useToday } from '../../forms/days.ts'
import { useAddressId } from '../../forms/register.ts'
import { useHasRole } from '../../live/store.ts'
import { traceAddress } from '../trace/address.ts'
import { Approve } from './Approve.tsx'
import { DraftFromRuns } from './DraftFromRuns.tsx'
import { PROCESSES } from './describe.ts'
import { type Draft, draftOf } from './draft.ts'
import { DraftPreview } from './Preview.tsx'
import { RecipeEditor, useRules } from './RecipeEditor.tsx'
import { Comparison, RevisionView } from './RevisionView.tsx'

function Revisions({
  revisions,
  newest,
  onEdit,
}: {
  revisions: RecipeRevision[]
  newest: RecipeRevision
  onEdit(from: RecipeRevision): void
}) {
  const [chosen, setChosen] = useState<RecipeRevision>()
  const [today, rules, canEdit] = [useToday(), useRules(), useHasRole('qa')]
  const isStaff = useHasRole('supervisor', 'qa', 'auditor')
  const shown = chosen ?? newest
  const inForce = revisionFor(
    revisions.filter((recipe) => isInForce(recipe, today)),
    today,
  )
  function stateOf({ revision, approval }: RecipeRevision) {
    if (revision === inForce?.revision)
      return (
        <Tag tone="normal" icon={IconCheck}>
          In force
        </Tag>
      )
    if (approval) return approval.date > today ? 'Not yet in force' : 'Superseded'
    return revision === newest.revision ? (
      <Tag tone="caution" icon={IconPencil}>
        Draft
      </Tag>
    ) : (
      'Earlier draft'
    )
  }
  const actions = (
    <Group gap="xs">
      <DraftFromRuns id={newest.id} process={newest.process} />
      <ActionButton variant="default" onClick={() => onEdit(shown)}>
        Revise
      </ActionButton>
      {!newest.approval && shown.revision === newest.revision && <Approve draft={newest} />}
    </Group>
  )
  return (
    <Page
      title={shown.name ?? shown.id}
      description={`${shown.id} · ${PROCESSES[shown.process]} · showing revision ${shown.revision}`}
      aside={canEdit && actions}
    >
      <Section title="Revisions">
        {!inForce && (
          <Text size="sm" c="var(--hw-caution)">
            No revision is in force today, so a run of this recipe cannot conform.
          </Text>
        )}
        <DataTable
          label="Revisions"
          rows={revisions.toReversed()}
          rowKey={({ revision }) => revision}
          columns={[
            { title: 'Revision', cell: ({ revision }) => revision },
            { title: 'State', cell: stateOf },
            { title: 'Approval', cell: ({ approval }) => approval && `${approval.reference}, from ${dayText(approval.date)}` },
            { title: 'Vessels', cell: ({ id, revision }) => <RowLink to={traceAddress({ recipe: id, revision })}>Trace</RowLink> },
            {
              title: 'Show',
              actions: true,
              cell: (recipe) =>
                recipe.revision === shown.revision ? (
                  'Shown below'
                ) : (
                  <Button size="xs" variant="default" aria-label={`Show revision ${recipe.revision}`} onClick={() => setChosen(recipe)}>
                    Show
                  </Button>
                ),
            },
          ]}
        />
      </Section>
      {isStaff && !shown.approval && shown.revision === newest.revision && <DraftPreview draft={shown} />}
      <Loaded query={rules}>
        {({ items }) => (
          <>
            <Comparison recipe={shown} revisions={revisions} rules={items} first={inForce?.revision ?? 0} />
            <RevisionView recipe={shown} rules={items} />
          </>
        )}
      </Loaded>
    </Page>
  )
}

export default function RecipePage() {
  const id = useAddressId()
  const recipe = useApi<RecipeRevision & { revisions: RecipeRevision[] }>(path`/recipes/${id}`)
  const [editing, setEditing] = useState<{ initial: Draft; after: number }>()
  if (editing)
    return (
      <Page title={`Revise ${id}`} description="Saving makes a new draft. What is in force stays so until the draft is approved.">
        <RecipeEditor {...editing} onClose={() => setEditing(undefined)} />
      </Page>
    )
  return (
    <Loaded query={recipe}>
      {({ revisions, ...newest }) => (
        <Revisions
          key={newest.revision}
          revisions={revisions}
          newest={newest}
          onEdit={(from) => setEditing({ initial: draftOf(from), after: newest.revision })}
        />
      )}
    </Loaded>
  )
}
