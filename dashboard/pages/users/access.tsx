import { NativeSelect, type NativeSelectProps } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { Role } from '../../../services/api/wire.ts'
import { refresh } from '../../api/queries.ts'

export const ROLES: Record<Role, { label: string; may: string }> = {
  admin: { label: 'Administrator', may: 'Does everything, and manages users and tokens.' },
  supervisor: { label: 'Supervisor', may: 'Does floor work and answers alarms.' },
  qa: { label: 'QA', may: 'Keeps recipes and registers; inspects, concedes and releases.' },
  auditor: { label: 'Auditor', may: 'Reads everything and changes nothing.' },
  viewer: { label: 'Viewer', may: 'Sees the floor, as on a wall screen.' },
  device: { label: 'Device', may: 'Publishes over MQTT, and nothing else.' },
}

export function RoleSelect({ forToken = false, ...props }: NativeSelectProps & { forToken?: boolean }) {
  const data = Object.entries(ROLES).flatMap(([value, { label }]) => (forToken || value !== 'device' ? [{ value, label }] : []))
  return <NativeSelect label="Role" size="md" data={data} description={ROLES[props.value as Role].may} {...props} />
}

/** A change to the list at `route`, which is read again before `onDone`. */
export function useChange<Values, Answer>(route: string, send: (values: Values) => Promise<Answer>, onDone?: () => void) {
  return useMutation({ mutationFn: send, gcTime: 0, onSuccess: () => refresh(route).then(onDone) })
}
