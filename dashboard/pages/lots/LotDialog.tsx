import { Text } from '@mantine/core'
import { useLocation } from 'wouter'
import { GRADES, isPolyethylene, type Lot, MATERIALS } from '../../../rules/schemas/lot.ts'
import { api, path } from '../../api/client.ts'
import { useToday } from '../../forms/days.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { DayField, FieldGrid, ListField, NumberField, SelectField, TextField, YES_NO } from '../../forms/fields.tsx'
import { refuseTakenId, useAssetChoices } from '../../forms/register.ts'
import { DAYS, labelled, materialLabel, PARTICULARS, PROPERTIES } from './lot.ts'

/** A stay's end may be an exact time, which a day field would show as blank. */
const MomentField = ({ value, ...props }: { name: string; label: string; value?: string }) =>
  value?.includes('T') ? <TextField {...props} /> : <DayField {...props} />

function LotFields({ lot, isNew }: { lot: Partial<Lot>; isNew: boolean }) {
  const stores = useAssetChoices('store')
  return (
    <>
      <FieldGrid>
        <TextField name="id" label="Lot number" required disabled={!isNew} />
        <SelectField name="material" label="Material" required choices={MATERIALS.map((material) => [material, materialLabel(material)])} />
        {labelled(PARTICULARS).map(([name, label]) => (
          <TextField key={name} name={name} label={label} />
        ))}
        {labelled(DAYS).map(([name, label]) => (
          <DayField key={name} name={name} label={label} />
        ))}
        {!isNew && <DayField name="used_up" label="Used up" />}
      </FieldGrid>
      {(isPolyethylene(lot as Lot) || labelled(PROPERTIES).some(([name]) => name in lot)) && (
        <>
          <Text fw={600}>From the certificate</Text>
          <FieldGrid>
            <SelectField name="grade" label="Grade" choices={GRADES.map((grade) => [grade, grade])} placeholder="By its density" />
            <SelectField name="recycled" label="Recycled or reground" choices={YES_NO} placeholder="Not stated" />
            {labelled(PROPERTIES).map(([name, label]) => (
              <NumberField key={name} name={name} label={label} />
            ))}
          </FieldGrid>
        </>
      )}
      <Text fw={600}>Retained sample</Text>
      <FieldGrid>
        <TextField name="sample.id" label="Sample id" />
        <TextField name="sample.location" label="First kept at" />
      </FieldGrid>
      <Text fw={600}>Stays in stores, in order</Text>
      <ListField<{ from?: string; to?: string }> name="storage" noun="stay" blank={{}}>
        {(row, stay) => (
          <FieldGrid>
            <SelectField name={`${row}.store`} label="Store" choices={stores} required />
            <MomentField name={`${row}.from`} label="From" value={stay.from} />
            <MomentField name={`${row}.to`} label="To" value={stay.to} />
          </FieldGrid>
        )}
      </ListField>
    </>
  )
}

export function NewLot({ all }: { all: Lot[] }) {
  const [, navigate] = useLocation()
  async function save(lot: Lot): Promise<void> {
    refuseTakenId(lot.id, all)
    await api.put(path`/lots/${lot.id}`, lot)
    navigate(path`/lots/${lot.id}`)
  }
  return (
    <FormDialog<Lot>
      primary
      button="Register a delivery"
      title="Register a delivery"
      size="xl"
      initial={{ received: useToday() }}
      save={save}
      saved="Delivery registered"
    >
      {(lot) => <LotFields lot={lot} isNew />}
    </FormDialog>
  )
}

export function EditLot({ lot }: { lot: Lot }) {
  // Left out, the day would be kept; false takes it back.
  const save = (values: Lot) => api.put(path`/lots/${lot.id}`, { ...(lot.used_up && { used_up: false }), ...values })
  return (
    <FormDialog<Lot> button="Edit" title={`Edit lot ${lot.id}`} size="xl" initial={lot} save={save} saved="Lot saved">
      {(values) => <LotFields lot={values} isNew={false} />}
    </FormDialog>
  )
}
