import { Stack, Text } from '@mantine/core'
import { useState } from 'react'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { Binding } from '../../../rules/schemas/binding.ts'
import type { UnboundTopic } from '../../../services/connect/unbound.ts'
import { useApi } from '../../api/queries.ts'
import { assetName, KIND_LABELS } from '../../format/values.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { CheckField, FieldGrid, NumberField, SelectField, TextField } from '../../forms/fields.tsx'
import classes from './devices.module.css'
import { type Draft, draftOf, FORMAT_LABELS, fieldOfDraft, freeId, NEW_ASSET, saveDraft } from './draft.ts'
import { FoundFields, PlcFields, ValueFields } from './fields.tsx'
import { Payload } from './Payload.tsx'
import { Preview } from './Preview.tsx'
import { replay } from './replay.tsx'

function valuesHint({ format, topic }: Partial<Draft>, heard?: UnboundTopic): string {
  if (format === 'sparkplug' && heard?.suggestion?.fields.length === 0)
    return "No metric names have been heard from it. Restart the node so that it sends its birth, or add each metric's name as a path."
  const statesValues = format === 'tasmota' || format === 'zigbee2mqtt' || (format === 'shelly' && topic?.endsWith('/events/rpc'))
  return statesValues
    ? "With none chosen, the format's own temperature and humidity are read."
    : 'Choose each value to store, and say what it measures.'
}

function Fields({ values, heard, isNew }: { values: Partial<Draft>; heard?: UnboundTopic; isNew: boolean }) {
  const assets = useApi<{ items: Asset[] }>('/assets').data?.items ?? []
  const asset = assets.find(({ id }) => id === values.asset)
  const gap_s = asset?.sensors?.find(({ id }) => id === (values.sensor || 'main'))?.max_gap_s
  const listed = asset?.sensors?.map(({ id }) => id).join(', ')
  const [startsOpen] = useState(Boolean(values.has_steps || values.has_weighing))
  return (
    <>
      {heard && heard.suggestion?.format !== 'sparkplug' && <Payload {...heard} />}
      <FieldGrid>
        <SelectField
          name="asset"
          label="Asset"
          required
          choices={[...assets.map((each) => [each.id, assetName(each)] as const), [NEW_ASSET, 'New asset…']]}
        />
        <TextField name="sensor" label="Sensor" placeholder="main" description={listed ? `It has ${listed}` : undefined} />
        <SelectField name="format" label="Format" required choices={Object.entries(FORMAT_LABELS)} />
      </FieldGrid>
      {values.asset === NEW_ASSET && (
        <FieldGrid>
          <TextField name="new_asset.id" label="New asset's id" placeholder="Such as store-2" required />
          <SelectField name="new_asset.kind" label="Kind" choices={Object.entries(KIND_LABELS)} required />
          <TextField name="new_asset.name" label="Name" />
        </FieldGrid>
      )}
      <Stack gap="xs">
        <Text size="sm">
          <b>Values.</b> {valuesHint(values, heard)}
        </Text>
        {heard?.suggestion && <FoundFields fields={heard.suggestion.fields} />}
        <ValueFields kind={asset?.kind ?? values.new_asset?.kind} />
      </Stack>
      {heard && <Preview values={values} topic={heard.topic} />}
      <FieldGrid>
        <TextField name="topic" label="Topic" required />
        <TextField name="id" label="Binding id" required disabled={!isNew} />
        <TextField name="token" label="Device token" description="The name of the one that may publish here" />
        <TextField name="time_path" label="Path of the time" description="If it is not where the format has it" />
        <NumberField name="max_gap_s" label="Longest silence (s)" placeholder={gap_s?.toString()} description="For a device that sleeps" />
      </FieldGrid>
      <details className={classes.more} open={startsOpen}>
        <summary>PLC steps and weighing</summary>
        <Stack gap="xs" mt="xs">
          <PlcFields values={values} />
        </Stack>
      </details>
      {!isNew && <CheckField name="retired" label="Retired" description="Its topic is no longer read. Its readings stay" />}
      {heard && <CheckField name="replay" label="Replay what it has sent so far" />}
    </>
  )
}

/** Edits `binding`, binds a topic that was `heard`, or adds a binding from nothing. */
export function BindingDialog({ binding, heard, all }: { binding?: Binding; heard?: UnboundTopic; all: Binding[] }) {
  const [button, title] = binding
    ? ['Edit', `Edit binding ${binding.id}`]
    : heard
      ? ['Bind', `Bind ${heard.topic}`]
      : ['Add binding', 'Add binding']
  const suggested = heard && {
    id: freeId(heard.suggestion?.topic ?? heard.topic, all),
    topic: heard.suggestion?.topic ?? heard.topic,
    format: heard.suggestion?.format,
    token: heard.token ?? undefined,
    replay: true,
  }
  async function save(draft: Draft): Promise<void> {
    await saveDraft(draft, !binding)
    if (heard && draft.replay) await replay(...heard.replay_topics.map((topic) => ({ topic })))
  }
  return (
    <FormDialog<Draft>
      button={button}
      title={title}
      primary={!!heard}
      compact={!!(binding ?? heard)}
      size="xl"
      initial={binding ? draftOf(binding) : (suggested ?? {})}
      fieldOf={fieldOfDraft}
      save={save}
      submitLabel={heard ? 'Bind' : 'Save'}
      saved="Binding saved"
    >
      {(values) => <Fields values={values} heard={heard} isNew={!binding} />}
    </FormDialog>
  )
}
