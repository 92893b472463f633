import { Alert, Text } from '@mantine/core'
import { IconBarrierBlock } from '@tabler/icons-react'
import type { QuarantineStatus } from '../../../services/trace/schemas.ts'
import { api, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { ErrorNote } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { FormDialog } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'
import { useHasRole } from '../../live/store.ts'
import { vesselCount } from './flow.ts'
import { TracedVessels, useTrace } from './TracedVessels.tsx'

export const useQuarantine = (lot: string) => useApi<QuarantineStatus>(path`/lots/${lot}/quarantine`)

export function QuarantineControl({ lot }: { lot: string }) {
  const held = useQuarantine(lot).data?.quarantined
  if (!useHasRole('qa') || held === undefined) return null
  return (
    <FormDialog<{ reason: string }>
      button={held ? 'Lift quarantine' : 'Quarantine'}
      title={held ? `Lift the quarantine of lot ${lot}` : `Quarantine lot ${lot}`}
      size="md"
      initial={{}}
      submitLabel={held ? 'Lift it' : 'Quarantine the lot'}
      save={(body) => api.post(held ? path`/lots/${lot}/quarantine/lift` : path`/lots/${lot}/quarantine`, body)}
      saved={held ? 'Quarantine lifted' : 'Lot quarantined'}
    >
      <Text size="sm">
        {held
          ? 'The lot may be used again, and no longer holds or flags any vessel.'
          : 'Its unreleased vessels go on hold, its released ones are listed for recall, and the pre-start check refuses it.'}
      </Text>
      <TextField name="reason" label="Reason" required />
    </FormDialog>
  )
}

/** Shown only while the lot is in quarantine. */
export function RecallList({ lot }: { lot: string }) {
  return useQuarantine(lot).data?.quarantined ? <Recall lot={lot} /> : null
}

function Recall({ lot }: { lot: string }) {
  const params = { lot, state: 'released' }
  const states = useTrace(params).data?.states
  const count = states?.find(({ state }) => state === 'released')?.count ?? 0
  return (
    <Section title={`Recall list of lot ${lot}`} aside={states && <Text size="sm">{vesselCount(count)}</Text>}>
      <TracedVessels label="Recall list" params={params} empty="No vessel made from this lot has been released." />
    </Section>
  )
}

export function QuarantineNotice({ lot }: { lot: string }) {
  const { data, error } = useQuarantine(lot)
  const { dateTime } = useTime()
  const entry = data?.quarantined && data.history.at(-1)
  if (!entry) return <ErrorNote error={error} />
  return (
    <Alert p="sm" bg="var(--hw-bad-tint)" icon={<IconBarrierBlock color="var(--hw-bad)" aria-hidden />}>
      <b>Lot {lot} is in quarantine:</b> {entry.reason} ({entry.by}, {dateTime(entry.at)})
    </Alert>
  )
}
